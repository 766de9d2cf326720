from urllib.parse import unquote, urlsplit

import clapper


class ScaffoldExtractable(clapper.Extractable):
    """Plays scaffold://host/path from the web. A path that ends in .json is asked where the media is."""

    secure = clapper.Property(bool, default=True, blurb="Whether to use HTTPS")

    def extract(self, uri: clapper.Uri, harvest: clapper.Harvest, cancellable: clapper.Cancellable) -> None:
        parts = urlsplit(str(uri))
        link = ("https://" if self.secure else "http://") + parts.netloc + parts.path
        title = unquote(parts.path.split("/")[-1])
        if link.endswith(".json"):
            media = self.http.get(link).raise_for_status().json()
            link, title = media["url"], media["title"]

        harvest.fill_with_text("text/x-uri", link)
        harvest.add_tag("title", title)
