namespace Clapper.Plugins.Tests;

// The shared suites are abstract, and run once for each class here.
public sealed class JavaScriptJobs(SharedApplication shared) : JobSuite(shared, Language.JavaScript);

public sealed class IronPythonJobs(SharedApplication shared) : JobSuite(shared, Language.IronPython);

public sealed class CPythonJobs(SharedApplication shared) : JobSuite(shared, Language.CPython);

public sealed class CSharpJobs(SharedApplication shared) : JobSuite(shared, Language.CSharp);

public sealed class AssemblyJobs(SharedApplication shared) : JobSuite(shared, Language.Assembly);

public sealed class IsolatedJavaScriptJobs(SharedApplication shared) : JobSuite(shared, Language.JavaScript, "X-Isolation=process");

public sealed class UnisolatedIronPythonJobs(SharedApplication shared) : JobSuite(shared, Language.IronPython, "X-Isolation=none");

public sealed class JavaScriptReactables(SharedApplication shared) : ReactableSuite(shared, Language.JavaScript);

public sealed class IronPythonReactables(SharedApplication shared) : ReactableSuite(shared, Language.IronPython);

public sealed class CPythonReactables(SharedApplication shared) : ReactableSuite(shared, Language.CPython);

public sealed class CSharpReactables(SharedApplication shared) : ReactableSuite(shared, Language.CSharp);

public sealed class AssemblyReactables(SharedApplication shared) : ReactableSuite(shared, Language.Assembly);

public sealed class IsolatedJavaScriptReactables(SharedApplication shared) : ReactableSuite(shared, Language.JavaScript, "X-Isolation=process");
