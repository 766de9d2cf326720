import clapper


class NewestEpisode(clapper.Extractable):
    skip = clapper.Property(int, default=0, minimum=0, blurb="How many of the newest episodes to pass over")

    def extract(self, uri: clapper.Uri, harvest: clapper.Harvest, cancellable: clapper.Cancellable) -> None:
        reply = self.http.get(uri.replace("newest+", "", 1)).raise_for_status()
        enclosures = self.parse_xml(reply.text).select_all("item > enclosure[url]")
        if self.skip >= len(enclosures):
            raise LookupError(f"the feed has only {len(enclosures)} episodes")

        enclosure = enclosures[self.skip]
        harvest.fill_with_text("text/x-uri", self.resolve_entry(reply.url, enclosure.attributes["url"]))
        title = enclosure.parent and enclosure.parent.select("title")
        if title:
            harvest.add_tag("title", title.text)
