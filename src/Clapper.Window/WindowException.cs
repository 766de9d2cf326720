namespace Clapper.Window;

/// <summary>A window cannot be opened or drawn. The message is one line for users.</summary>
internal sealed class WindowException(string message) : Exception(message);
