using Clapper.Plugins;

namespace Clapper.Cli;

/// <summary>Writes <c>clapper.pyi</c> from the <see cref="ApiCatalog"/>.</summary>
internal sealed class PythonTypings : ApiShapes
{
    private const string ByHand = """
        # Written by `enhancers typings`. Times are seconds.
        from datetime import datetime
        from typing import Any, Callable, Generic, Iterator, Literal, Mapping, Sequence, TypeVar, overload

        _T = TypeVar("_T")

        GLOBAL: int
        LOCAL: int
        FILEPATH: int
        DIRPATH: int
        SECRET: int

        class uint(int): ...
        class Cancelled(Exception): ...

        class Uri(str):
            scheme: str
            userinfo: str
            host: str
            port: int | None
            path: str
            query: str
            fragment: str
            params: dict[str, str]

        class Cancellable:
            cancelled: bool
            def is_cancelled(self) -> bool: ...
            def raise_if_cancelled(self) -> None: ...
            def wait(self, seconds: float) -> bool: ...
            def on_cancel(self, callback: Callable[[], object]) -> None: ...

        class Property(Generic[_T]):
            def __init__(
                self, type: type[_T] | Sequence[_T] = ..., default: _T | None = ..., flags: int = ..., minimum: float | None = ...,
                maximum: float | None = ..., values: Sequence[str] | None = ..., nick: str | None = ..., blurb: str | None = ...,
            ) -> None: ...
            def setter(self, changed: Callable[[Any, _T], object]) -> Property[_T]: ...
            @overload
            def __get__(self, instance: None, owner: Any) -> Property[_T]: ...
            @overload
            def __get__(self, instance: object, owner: Any) -> _T: ...
            def __set__(self, instance: object, value: _T) -> None: ...

        class Enhancer(EnhancerContext):
            context: EnhancerContext

        class Extractable(Enhancer):
            def extract(self, uri: Uri, harvest: Harvest, cancellable: Cancellable) -> object: ...

        class Playlistable(Enhancer):
            def parse(self, uri: Uri, data: bytes, playlist: Playlist, cancellable: Cancellable) -> object: ...

        class Reactable(Enhancer):
            @property
            def player(self) -> Player: ...
        """;

    protected override (string, string, string, string, string, string, string, string, string, string) Words =>
        ("str", "int", "float", "bool", "bytes", "Any", "None", "None", "Callable[[], object]", "datetime");

    public string Write() => string.Join('\n', [
        ByHand,
        .. ApiCatalog.Callbacks.Values.Where(callback => !callback.IsAsync).Select(callback => $"    def {callback.WireName}({Parameters(callback, given: false)}) -> object: ..."),
        .. ApiCatalog.Enums.SelectMany(type => ApiCatalog.MembersOf(type)
            .Select(member => $"    {member.Key.ToUpperInvariant()}: {(ApiCatalog.IsFlags(type) ? "int" : $"Literal[\"{member.Key}\"]")}").Prepend($"\nclass {type.Name}:")),
        .. ApiCatalog.Types.SelectMany(Declare),
        "",
    ]);

    protected override string ListOf(string element) => $"list[{element}]";

    protected override string MapOf(string value, bool given) => $"{(given ? "Mapping" : "dict")}[str, {value}]";

    protected override string EnumOf(Type type) => $"Literal[{string.Join(", ", ApiCatalog.MembersOf(type).Select(member => $"\"{member.Key}\""))}]";

    private IEnumerable<string> Declare(ApiType type) =>
    [
        $"\nclass {type.Name}:",
        .. type.Constructor is { } constructor ? new[] { $"    def __init__({Parameters(constructor)}) -> None: ..." } : [],
        .. type.Members.Select(member => member.CanWrite
            ? $"    {member.WireName}: {ResultOf(member)}"
            : $"{(member.IsProperty ? "    @property\n" : "")}    def {member.WireName}({Parameters(member)}) -> {ResultOf(member)}: ..."),
        .. type.Elements is { } elements && ResultOf(elements)["list[".Length..^1] is var element
            ? new[] { "    def __len__(self) -> int: ...", $"    def __iter__(self) -> Iterator[{element}]: ...", $"    def __getitem__(self, index: int) -> {element}: ..." }
            : [],
    ];

    private string Parameters(ApiMember member, bool given = true) => string.Join(
        ", ", member.Parameters.Select(parameter => $"{Names.Snake(parameter.Name!)}: {TypeOf(parameter, given)}{(parameter.HasDefaultValue ? " = ..." : "")}").Prepend("self"));
}
