using AndroidActors.Messages.Packages;

namespace AndroidActors.Actors.Packages.Parsing;

/// <summary>The warnings of one parse, in order, without repeats and bounded in number.</summary>
internal sealed class WarningList
{
    private readonly List<string> _warnings = [];
    private readonly HashSet<string> _topics = [];

    /// <summary>Adds a warning, unless one with the same topic (by default, the same text) is there.</summary>
    public void Add(string warning, string? topic = null)
    {
        if (_warnings.Count <= ParseLimits.Warnings && _topics.Add(topic ?? warning))
            _warnings.Add(_warnings.Count < ParseLimits.Warnings ? InstallException.Shorten(warning) : "the rest are left out");
    }

    public ImmutableArray<string> ToImmutable() => [.. _warnings];
}
