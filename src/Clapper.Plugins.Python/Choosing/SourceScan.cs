namespace Clapper.Plugins.Python;

/// <summary>Reads an enhancer's source, and that of the siblings it imports, for what decides which Python runs it.</summary>
internal sealed class SourceScan
{
    private readonly string[] _folders;
    private readonly Action<string> _track;
    private readonly HashSet<string> _seen = [];
    private readonly Queue<string> _pending = [];

    /// <param name="track">Gets each file before it is read, and each that an import would have found had it been there.</param>
    public SourceScan(ModuleSource source, Action<string> track)
    {
        _folders = [source.Folder, .. source.DependencyFolders];
        _track = track;
        Add(source.CodeFile);
        while (_pending.TryDequeue(out var file))
        {
            Scan(file);
        }
    }

    /// <summary>The first thing that IronPython cannot serve, with its place.</summary>
    public string? NeedsCPython { get; private set; }

    /// <summary>The first import of .NET, with its place.</summary>
    public string? NeedsClr { get; private set; }

    /// <summary>The parts of a list such as <c>a.b as c, d</c>.</summary>
    private static IEnumerable<(string Name, string? Alias)> ListOf(IEnumerable<string> words) => string.Join(' ', words.Where(word => word is not ("(" or ")")))
        .Split(',', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries).Select(part => part.Split(" as "))
        .Select(parts => (parts[0].Replace(" ", ""), parts.ElementAtOrDefault(1)));

    private bool Add(string file)
    {
        _track(file);
        var exists = File.Exists(file);
        if (exists && _seen.Add(file))
        {
            _pending.Enqueue(file);
        }

        return exists;
    }

    private void Scan(string file)
    {
        // The module that each imported name stands for, of those whose members have to be checked.
        Dictionary<string, string> modules = [];
        foreach (var line in Tokenizer.Lines(TextDetection.Decode(File.ReadAllBytes(file))))
        {
            var place = $"{Path.GetFileName(file)}:{line[0].Line}";
            var words = line.ConvertAll(token => token.Text);
            if (words.IndexOf("import") is >= 0 and var keyword)
            {
                var from = words.LastIndexOf("from", keyword) is >= 0 and var start ? string.Concat(words[(start + 1)..keyword]) : null;
                foreach (var (name, alias) in ListOf(words.Skip(keyword + 1)))
                {
                    Import(file, place, from, name, alias, modules);
                }
            }
            else if (NeedsCPython is null)
            {
                NeedsCPython = NewerSyntax.Find(line) is var (what, number) ? $"{Path.GetFileName(file)}:{number} uses {what}"
                    : MissingMember(words, modules) is { } member ? $"{place} uses {member}"
                    : null;
            }
        }
    }

    private void Import(string file, string place, string? from, string name, string? alias, Dictionary<string, string> modules)
    {
        var module = from ?? name;
        var dots = module.Length - module.TrimStart('.').Length;
        var folders = dots == 0 ? _folders : [Path.GetFullPath(string.Concat(Enumerable.Repeat("../", dots - 1)) + ".", Path.GetDirectoryName(file)!)];
        var path = (from is null || name == "*" ? module : $"{from}.{name}").Split('.', StringSplitOptions.RemoveEmptyEntries);
        if (Array.Exists(folders, folder => AddSiblings(folder, path)) || dots > 0)
        {
            return;
        }

        if (IronModules.IsClr(module))
        {
            NeedsClr ??= $"{place} imports {module}";
        }
        else if (!IronModules.Has(module) || (from is not null && IronModules.Lacks(from, name)))
        {
            NeedsCPython ??= $"{place} imports {(IronModules.Has(module) ? $"{from}.{name}" : module)}";
        }
        else if ((from is null && alias is null ? path[0] : string.Join('.', path)) is var bound && IronModules.Has(bound))
        {
            modules[alias ?? (from is null ? bound : name)] = bound;
        }
    }

    /// <summary>Follows a dotted name through a folder, as far as there are files.</summary>
    /// <returns>Whether its first part is there.</returns>
    private bool AddSiblings(string folder, string[] path)
    {
        var found = 0;
        while (found < path.Length && Array.Exists(PythonFolders.FilesOf(folder, string.Join('.', path[..(found + 1)])), Add))
        {
            found++;
        }

        return found > 0;
    }

    private static string? MissingMember(List<string> words, Dictionary<string, string> modules)
    {
        for (var i = 0; i < words.Count; i++)
        {
            var module = i > 0 && words[i - 1] == "." ? null : modules.GetValueOrDefault(words[i]);
            for (; module is not null && i + 2 < words.Count && words[i + 1] == "."; i += 2)
            {
                var member = $"{module}.{words[i + 2]}";
                if (IronModules.Lacks(module, words[i + 2]))
                {
                    return member;
                }

                module = IronModules.Has(member) ? member : null;
            }
        }

        return null;
    }
}
