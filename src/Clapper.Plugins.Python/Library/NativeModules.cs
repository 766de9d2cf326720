using Clapper.Plugins.Python;
using IronPython.Modules;
using IronPython.Runtime;

// IronPython binds only to public types, which is the sole reason that these classes are public.
[assembly: PythonModule("_iron_dict", typeof(DictModule))]
[assembly: PythonModule("_iron_files", typeof(FilesModule))]
[assembly: PythonModule("_iron_json", typeof(JsonModule))]
[assembly: PythonModule(OpenModule.Name, typeof(OpenModule))]
[assembly: PythonModule("_iron_time", typeof(LocalTimeModule))]

// Takes the place of IronPython's own, which has no match[0] and misreads several everyday patterns.
[assembly: PythonModule("re", typeof(ReModule))]

// IronPython's own steps aside under another name, and ours takes from it whatever it gets right.
[assembly: PythonModule(TimeModule.Original, typeof(PythonTime))]
[assembly: PythonModule("time", typeof(TimeModule))]

namespace Clapper.Plugins.Python;

internal static class NativeModules
{
    /// <summary>The members of a module. The hosting API's way costs a dynamic call site, which is slow to start.</summary>
    public static PythonDictionary Import(PythonContext context, string name)
    {
        var importer = new ModuleContext(new PythonDictionary(), context).GlobalContext;
        return ((PythonModule)Importer.ImportModule(importer, null, name, bottom: false, level: 0)).Get__dict__();
    }
}
