namespace AndroidActors.Hosting.Shell.Language;

/// <summary>Bounds that keep any text from exhausting the host's stack or memory.</summary>
internal static class Limits
{
    public const int ScriptLength = 1 << 20;
    public const int Nesting = 50;
    public const int NestedShells = 4;
    public const int PipelineStages = 64;

    /// <summary>One command's arguments together, one substitution's output, or one line of input.</summary>
    public const int ValueLength = 4 << 20;

    /// <summary>The names and values of all variables together.</summary>
    public const int VariableSpace = 16 << 20;

    /// <summary>How far a writer may run ahead of its reader. It is large so that few writers ever wait.</summary>
    public const int PipeCapacity = 1 << 20;
}
