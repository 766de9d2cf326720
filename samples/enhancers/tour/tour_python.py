import clapper


class Tour(clapper.Extractable):
    def extract(self, uri: clapper.Uri, harvest: clapper.Harvest, cancellable: clapper.Cancellable) -> None:
        print("Hello from Python")
        harvest.fill_with_text("text/uri-list", f"demo-csharp://tour?{uri.query},Python")
