using System.Text.Json.Nodes;

namespace Clapper.Plugins.Tests;

public sealed class CheckTests : AuthorTest
{
    private const string Extractor = "export default class {\n  extract() {}\n}";
    private const string Head = "[Plugin]\nModule=a\nName=A\n";

    [Theory]
    [InlineData(Head + "Loader=js\nX-Scheme=a", 5, "did you mean 'X-Schemes'?")]
    [InlineData(Head + "Loader=js\nSchemes=a", 5, "did you mean 'X-Schemes'?")]
    [InlineData(Head + "Loader=javascrpit\nX-Schemes=a", 4, "did you mean 'javascript'?")]
    [InlineData(Head + "Loader=python\nX-Schemes=a", 4, "did you mean 'Loader=js'?")]
    [InlineData(Head + "Loader=lua5.1", 4, "port it")]
    [InlineData(Head + "Loader=js\nX-Schemes=a://", 5, "write it bare")]
    [InlineData(Head + "Loader=js\nX-Schemes=a # mine", 5, "a line of its own")]
    [InlineData(Head + "Loader=js\nX-Schemes=https", 5, "X-Hosts=")]
    [InlineData(Head + "Loader=js\nX-Schemes=a\nX-Data-Regex=(", 6, "double its backslashes")]
    [InlineData(Head + "Loader=js\nX-Schemes=a\nX-Data-Prefix=#A", 6, "give it a parse method")]
    [InlineData(Head + "Loader=js\nX-Schemes=a\nDepends=absent", 6, "install that")]
    [InlineData(Head + "Loader=js", 2, "X-Schemes=radio")]
    [InlineData(Head + "Loader js", 4, "correct the line")]
    [InlineData("# Mine\n[plugin]\nModule=a", 2, "did you mean '[Plugin]'?")]
    [InlineData("[Plugin]\nName=A\nModul=a", 3, "did you mean 'Module'?")]
    [InlineData("[Plugin]\nName=A\nModule=a.js\nLoader=js", 3, "did you mean 'Module=a'?")]
    public async Task A_mistake_in_the_manifest_has_its_line_and_remedy(string manifest, int line, string remedy)
    {
        Home.Write("a/a.plugin", manifest);
        Home.Write("a/a.js", Extractor);
        await ExpectAsync("a", "a.plugin", line, remedy);
    }

    [Theory]
    [InlineData(Language.JavaScript, "export default class {\n  seekDone() {}\n  playedItemChange(item) {}\n}", 3, "did you mean 'playedItemChanged'?")]
    [InlineData(Language.JavaScript, "export default class {\n  state_changed() {}\n}", 2, "did you mean 'stateChanged'?")]
    [InlineData(Language.JavaScript, "export default class {\n  seekDone() {}\n  a b\n}", 3, "correct the code")]
    [InlineData(Language.JavaScript, "export default class {\n  seekDone() {}\n  constructor() { null.x; }\n}", 3, "correct the code")]
    [InlineData(Language.JavaScript, "export default class {\n  seekDone() {}\n  static properties = {\n    maxSize: { type: 'strnig' } };\n}", 4, "did you mean 'string'?")]
    [InlineData(Language.JavaScript, "export default class {\n  seekDone() {}\n  static properties = {\n    size: { type: 'int', default: 'big' } };\n}", 4, "its declaration")]
    [InlineData(Language.JavaScript, "export default class {\n  seekDone() {}\n  static properties = {\n    size: { defualt: 1 } };\n}", 4, "did you mean 'default'?")]
    [InlineData(Language.CPython, "import clapper\nclass A(clapper.Reactable):\n    def volume_chnaged(self, volume): pass", 3, "did you mean 'volume_changed'?")]
    [InlineData(Language.CPython, "import clapper\nclass A(clapper.Reactable):\n    def volume_changed(self): pass", 3, "(self, volume)")]
    [InlineData(Language.CPython, "class A:\n    def seek_done(self): pass", 2, "clapper.Reactable")]
    [InlineData(Language.CSharp, "public class a : Clapper.IReactable {\n  public void SeekDon() { }\n}", 2, "did you mean 'SeekDone'?")]
    [InlineData(Language.CSharp, "public class A : Clapper.IReactable {\n  public void PositionChanged(double position) { }\n}", 2, "(TimeSpan position)")]
    public async Task A_mistake_in_the_code_has_its_line_and_remedy(Language language, string source, int line, string remedy)
    {
        var file = Home.Add(language, "a", source);
        await ExpectAsync("enhancers/a", Path.GetFileName(file), line, remedy);
    }

    [Fact]
    public async Task A_helper_classs_methods_are_no_errors()
    {
        Home.Add(Language.JavaScript, "a", "import './helper.js';\nclass Client { pause() {} }\nexport default class { seekDone() {} }");
        Home.Write("enhancers/a/helper.js", "export class Machine { stateChange() {} }");
        var said = await ToolAsync("check", "enhancers/a");
        Assert.Contains("helper.js:1: warning", said);
        Assert.DoesNotContain("pause", said);
    }

    [Fact]
    public async Task Helpers_comments_and_keys_of_ones_own_are_no_mistakes()
    {
        Home.Add(Language.JavaScript, "a", """
            export default class {
              constructor() { this.registerAction("a", () => this.saveStats()); }
              saveStats() {}
              /*
              seekDon() {}
              */
              stateChanged() {}
            }
            """, "X-Colour=red", "Name[de]=B");
        Assert.Equal("[]", await ToolAsync("check", "--json", "enhancers"));
    }

    [Fact]
    public async Task A_misspelt_key_of_a_test_file_is_found()
    {
        Home.Add(Language.JavaScript, "a", Extractor, "X-Schemes=a");
        Home.Write("enhancers/a/a.test.json", "{ \"tests\": [{ \"name\": \"x\", \"uri\": \"a://b\",\n\"expect\": { \"titel\": \"B\" } }] }");
        await ExpectAsync("enhancers/a", "a.test.json", 2, "did you mean 'title'?");
    }

    private async Task ExpectAsync(string folder, string file, int line, string remedy)
    {
        var findings = JsonNode.Parse(await RefusalAsync("check", "--json", folder))!.AsArray();
        Assert.Contains(findings, finding => (string?)finding!["file"] == PathOf($"{folder}/{file}") && (int)finding["line"]! == line && $"{finding["remedy"]}".Contains(remedy));
    }
}
