using System.Globalization;
using System.Text.Json;

namespace Clapper.Playback;

/// <summary>Names languages from the iso-codes package, which unlike ICU knows codes such as <c>ger</c> and needs no culture data.</summary>
internal static class Languages
{
    private const string IsoCodes = "/usr/share/iso-codes/json/iso_639-2.json";

    private static readonly Lazy<Dictionary<string, string>> Names = new(Load);

    public static string? NameOf(string code) => Names.Value.GetValueOrDefault(code.Split('-', '_')[0]);

    private static Dictionary<string, string> Load()
    {
        Dictionary<string, string> names = new(StringComparer.OrdinalIgnoreCase);
        try
        {
            using var list = JsonDocument.Parse(File.ReadAllBytes(IsoCodes));
            foreach (var language in list.RootElement.GetProperty("639-2").EnumerateArray())
            {
                // Some have several names, as in "Spanish; Castilian".
                var name = language.GetProperty("name").GetString()!.Split(';')[0];
                foreach (var code in language.EnumerateObject().Where(field => field.Name is "alpha_2" or "alpha_3" or "bibliographic"))
                {
                    names[code.Value.GetString()!] = name;
                }
            }
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException or JsonException or KeyNotFoundException)
        {
            // Systems without that package still have their cultures.
            foreach (var culture in CultureInfo.GetCultures(CultureTypes.NeutralCultures).Where(culture => culture.Name.Length is 2 or 3))
            {
                names[culture.Name] = names[culture.ThreeLetterISOLanguageName] = culture.EnglishName;
            }
        }

        return names;
    }
}
