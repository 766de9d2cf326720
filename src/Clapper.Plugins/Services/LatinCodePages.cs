using System.Text;

namespace Clapper.Plugins;

/// <summary>Tells the Latin code pages apart by whether their reading of a text is spelt in some language's letters.</summary>
internal static class LatinCodePages
{
    private const string Punctuation = "‘’‚“”„«»‹›´–—…•·°©®™€§×¿¡\u00A0";

    private static readonly string[] s_western = ["àâæçèéêëîïôœùûüÿ", "äöüßé", "áéíñóúüªº", "àáâãçéêíóôõúªº", "àèéìíòóù", "æøåé", "åäöéšž", "àçèéíïòóúü", "áèéëíïóöúü"];

    private static readonly (string Page, string Letters)[] s_others =
    [
        // Turkish words read as Icelandic ones, so that language must account for the whole text.
        ("windows-1252", "áæðéíóöúýþ"),
        ("windows-1250", "áčďéěíňóřšťúůýž"), ("windows-1250", "áäčďéíĺľňóôŕšťúýž"), ("windows-1250", "ąćęłńóśźż"), ("windows-1250", "áéíóöőúüű"),
        ("windows-1250", "čćđšž"), ("windows-1250", "ăâîşţ"), ("windows-1254", "âçğıİîöşûü"), ("windows-1257", "ąčęėįšųūž"), ("windows-1257", "āčēģīķļņšūž"),
        ("iso-8859-2", "áčďéěíňóřšťúůýž"), ("iso-8859-2", "ąćęłńóśźż"),
    ];

    /// <returns>Null when none fits.</returns>
    public static Encoding? Guess(byte[] sample)
    {
        // A western list mixes its languages, so there each word is judged by itself.
        var western = TextEncodings.Find("windows-1252")!;
        return western.GetString(sample).Split(' ').All(word => Array.Exists(s_western, letters => Fits(word, letters)))
            ? western
            : s_others.Select(other => (Page: TextEncodings.Find(other.Page)!, other.Letters)).FirstOrDefault(other => Fits(other.Page.GetString(sample), other.Letters)).Page;
    }

    private static bool Fits(string text, string letters) =>
        text.All(c => char.IsAscii(c) || Punctuation.Contains(c) || letters.Contains(c) || letters.Contains(char.ToLowerInvariant(c)));
}
