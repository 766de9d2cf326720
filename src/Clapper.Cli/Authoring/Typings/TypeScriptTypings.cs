using Clapper.Plugins;

namespace Clapper.Cli;

/// <summary>Writes <c>clapper.d.ts</c> from the <see cref="ApiCatalog"/>.</summary>
internal sealed class TypeScriptTypings : ApiShapes
{
    private const string ByHand = """
          export type Data = string | ArrayBuffer | ArrayBufferView;
          export type HashAlgorithm = "md5" | "sha1" | "sha256" | "sha384" | "sha512";
          /** In hexadecimal. */
          export function hash(algorithm: HashAlgorithm, data: Data): string;
          /** In hexadecimal. */
          export function hmac(algorithm: HashAlgorithm, key: Data, data: Data): string;
          /** Deriving from it does nothing but tell an editor what `this` has. */
          export class Enhancer {}
          export interface Enhancer extends Omit<EnhancerContext, "player"> {
            readonly context: EnhancerContext;
            /** Null in the constructor and the first property setters, and in an extraction or a parse. */
            readonly player: Player;
            /** The properties that `static properties` declares. */
            [property: string]: any;
          }
          export interface Extractable {
            extract(uri: URL, harvest: Harvest, signal: AbortSignal): unknown;
          }
          export interface Playlistable {
            parse(uri: URL, data: Uint8Array, playlist: Playlist, signal: AbortSignal): unknown;
          }
        """;

    protected override (string, string, string, string, string, string, string, string, string, string) Words =>
        ("string", "number", "number", "boolean", "Uint8Array", "any", "void", "null", "(() => unknown)", "Date");

    public string Write() => string.Join('\n', [
        "// Written by `enhancers typings`. Times are seconds.",
        "declare module \"clapper\" {",
        .. ApiCatalog.Enums.SelectMany(Declare),
        .. ApiCatalog.Types.SelectMany(Declare),
        ByHand,
        "  export interface Reactable {",
        .. ApiCatalog.Callbacks.Values.Where(callback => !callback.IsAsync).Select(callback => $"    {Names.Camel(callback.Name)}?({Parameters(callback, given: false)}): unknown;"),
        "  }",
        "}\n",
    ]);

    protected override string ListOf(string element) => $"{element}[]";

    protected override string MapOf(string value, bool given) => $"Record<string, {value}>";

    protected override string EnumOf(Type type) => type.Name;

    private static IEnumerable<string> Declare(Type type)
    {
        var members = ApiCatalog.MembersOf(type).Select(member => (Name: member.Key.ToUpperInvariant(), Value: ApiCatalog.IsFlags(type) ? $"{member.Value}" : $"\"{member.Key}\"")).ToList();
        yield return $"  export type {type.Name} = {(ApiCatalog.IsFlags(type) ? "number" : string.Join(" | ", members.Select(member => member.Value)))};";
        yield return $"  export const {type.Name}: {{ {string.Join(" ", members.Select(member => $"readonly {member.Name}: {member.Value};"))} }};";
    }

    private IEnumerable<string> Declare(ApiType type) =>
    [
        $"  export class {type.Name} {{",
        type.Constructor is { } constructor ? $"    constructor({Parameters(constructor)});" : "    private constructor();",
        .. type.Members.Select(member => member.IsProperty
            ? $"    {(member.CanWrite ? "" : "readonly ")}{Names.Camel(member.Name)}: {ResultOf(member)};"
            : $"    {Names.Camel(member.Name)}({Parameters(member)}): {(member.IsAsync ? $"Promise<{ResultOf(member)}>" : ResultOf(member))};"),
        .. type.Elements is { } elements ? new[] { "    readonly length: number;", $"    [Symbol.iterator](): Iterator<{ResultOf(elements)[..^2]}>;" } : [],
        "  }",
    ];

    private string Parameters(ApiMember member, bool given = true) =>
        string.Join(", ", member.Parameters.Select(parameter => $"{Names.Camel(parameter.Name!)}{(parameter.HasDefaultValue ? "?" : "")}: {TypeOf(parameter, given)}"));
}
