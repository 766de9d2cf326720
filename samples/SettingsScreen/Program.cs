using Clapper;
using Clapper.Plugins;
using Clapper.Plugins.CSharp;
using Clapper.Plugins.JavaScript;
using Clapper.Plugins.Python;

// A settings screen that knows no enhancer. Each control follows from a property's type, bounds and flags.
await using var host = new EnhancerHost(new() { Runtimes = { new JavaScriptRuntime(), new PythonRuntime(), new CSharpRuntime() } });
List<(EnhancerProxy Proxy, EnhancerSettings Settings, EnhancerProperty Property)> rows = [];
foreach (var proxy in host.Proxies)
{
    try
    {
        var settings = await proxy.GetSettingsAsync();
        rows.AddRange(settings.Properties.Select(property => (proxy, settings, property)));
    }
    catch (EnhancerException error)
    {
        Say($"Left out: {error.Message}");
    }
}

if (rows.Count == 0)
{
    Say("No enhancer has settings. Try CLAPPER_ENHANCERS_EXTRA_PATH=samples/enhancers");
    return;
}

Draw();
while (Console.ReadLine() is { Length: > 0 } line)
{
    var words = line.Split(' ', 2);
    try
    {
        var (_, settings, property) = int.TryParse(words[0], out var number) && number >= 1 && number <= rows.Count
            ? rows[number - 1]
            : throw new ArgumentException($"start with a number from 1 to {rows.Count}");
        if (words is [_, var text])
        {
            settings.SetValue(property.Name, property.Parse(text));
        }
        else
        {
            settings.Reset(property.Name);
        }

        Draw();
    }
    catch (Exception error) when (error is ArgumentException or IOException)
    {
        Say($"Not saved: {error.Message}");
    }
}

void Draw()
{
    foreach (var (index, (proxy, settings, property)) in rows.Index())
    {
        if (index == 0 || rows[index - 1].Proxy != proxy)
        {
            Say(proxy.FriendlyName);
        }

        Say($"{index + 1,4}  {property.Nick ?? property.Name,-20} {ControlFor(property, settings.GetValue(property.Name))}  {property.Blurb}");
    }

    Say("Type a number and a value to set it, a number alone to reset it, or nothing to quit.");
}

// Format hides the value of a secret.
static string ControlFor(EnhancerProperty property, object? value) => property switch
{
    { Type: EnhancerPropertyType.Bool } => value is true ? "[x]" : "[ ]",
    { Type: EnhancerPropertyType.Enum } => string.Join(' ', property.Values.Select(choice => $"({(choice.Equals(value) ? '*' : ' ')}) {choice}")),
    { Minimum: > int.MinValue and var least, Maximum: < int.MaxValue and var most } => $"{least} <{property.Format(value)}> {most}",
    _ when property.Flags.HasFlag(EnhancerParamFlags.FilePath) => $"[{property.Format(value)}] (a file)",
    _ when property.Flags.HasFlag(EnhancerParamFlags.DirPath) => $"[{property.Format(value)}] (a folder)",
    _ => $"[{property.Format(value)}]",
};

// An enhancer's words must not steer the terminal.
static void Say(string text) => Console.WriteLine(string.Concat(text.Where(c => !char.IsControl(c))));
