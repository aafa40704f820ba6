namespace AndroidActors.Actors.Packages.Parsing;

/// <summary>What a build would supply to a source manifest. These win over Gradle files and resources.</summary>
internal sealed record ParseOptions
{
    /// <summary>The applicationId. It is the namespace too, where nothing else names one.</summary>
    public string? PackageName { get; init; }

    public int? TargetSdk { get; init; }

    /// <summary>Values for <c>${key}</c>, and for resources under keys such as <c>@bool/name</c>.</summary>
    public ImmutableDictionary<string, string> Placeholders { get; init; } = [];
}
