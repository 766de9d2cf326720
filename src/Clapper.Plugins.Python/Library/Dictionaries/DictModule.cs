using IronPython.Runtime;

namespace Clapper.Plugins.Python;

/// <summary>The <c>_iron_dict</c> module: dicts that keep their keys in order, as IronPython's own do not.</summary>
public static class DictModule
{
    /// <summary>Makes a new, empty dict, or an instance of a subclass, remember the order of its keys.</summary>
    public static PythonDictionary Ordered(PythonDictionary dict)
    {
        OrderedStorage.Attach(dict);
        return dict;
    }

    /// <summary>The oldest or the newest key of an ordered dict that is not empty.</summary>
    public static object? EdgeKey(PythonDictionary dict, bool last) => OrderedStorage.TableOf(dict).EdgeKey(last);
}
