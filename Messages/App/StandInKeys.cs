using AndroidActors.Messages.Packages;

namespace AndroidActors.Messages.App;

/// <summary>The behaviours that <c>app set</c> can give a stand-in, and the values that each takes.</summary>
internal static class StandInKeys
{
    public const string Delay = "delay";
    public const string DelayPause = "delay-pause";
    public const string DelayStop = "delay-stop";
    public const string DelayDestroy = "delay-destroy";
    public const string FinishIn = "finish-in";
    public const string ThrowIn = "throw-in";
    public const string Translucent = "translucent";

    private static readonly ImmutableArray<Key> Keys =
    [
        new(ComponentKind.Activity, Delay),
        new(ComponentKind.Activity, DelayPause),
        new(ComponentKind.Activity, DelayStop),
        new(ComponentKind.Activity, DelayDestroy),
        new(ComponentKind.Activity, FinishIn, "none", "create", "start", "resume"),
        new(ComponentKind.Activity, ThrowIn, "none", "create", "start", "resume", "pause", "stop", "destroy"),
        new(ComponentKind.Activity, Translucent, "true", "false"),
    ];

    /// <exception cref="ArgumentException">This kind of component has no such key, or the key no such value.</exception>
    public static void Check(ComponentKind kind, string key, string value)
    {
        var ofKind = Keys.Where(known => known.Kind == kind).ToArray();
        var choices = Array.Find(ofKind, known => known.Name == key)?.Choices ?? throw new ArgumentException(
            $"a stand-in {kind.ToString().ToLowerInvariant()} has no key '{key}'. Keys: {string.Join(", ", ofKind.Select(k => k.Name))}");
        if (choices.Length == 0 ? Durations.Parse(value) is null : !choices.Contains(value))
            throw new ArgumentException($"{key} takes {(choices.Length == 0 ? Durations.Form : string.Join('|', choices))}, not '{value}'");
    }

    /// <summary>A key with no choices takes a duration.</summary>
    private sealed record Key(ComponentKind Kind, string Name, params string[] Choices);
}
