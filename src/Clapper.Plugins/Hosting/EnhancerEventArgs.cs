namespace Clapper.Plugins;

public class EnhancerEventArgs : EventArgs
{
    internal EnhancerEventArgs(string moduleName) => ModuleName = moduleName;

    public string ModuleName { get; }
}

public sealed class EnhancerFailedEventArgs : EnhancerEventArgs
{
    internal EnhancerFailedEventArgs(EnhancerException error, string message)
        : base(error.ModuleName)
    {
        Error = error;
        Message = message;
    }

    public EnhancerException Error { get; }

    /// <summary>The error's message, followed by what the host does about it.</summary>
    public string Message { get; }
}
