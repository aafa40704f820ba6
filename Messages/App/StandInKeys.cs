using System.Globalization;
using AndroidActors.Messages.Packages;

namespace AndroidActors.Messages.App;

/// <summary>The behaviours that <c>app set</c> can give a stand-in, and the values that each takes.</summary>
internal static class StandInKeys
{
    public const string Delay = "delay";
    public const string DelayCall = "delay-call";
    public const string DelayPause = "delay-pause";
    public const string DelayStop = "delay-stop";
    public const string DelayDestroy = "delay-destroy";
    public const string FinishIn = "finish-in";
    public const string ThrowIn = "throw-in";
    public const string Translucent = "translucent";
    public const string Type = "type";
    public const string Result = "result";
    public const string ResultData = "result-data";
    public const string Abort = "abort";
    public const string GoAsync = "go-async";
    public const string DelayCreate = "delay-create";
    public const string StartMode = "start-mode";
    public const string Foreground = "foreground";
    public const string StopSelf = "stop-self";
    public const string StopAfter = "stop-after";
    public const string Rebind = "rebind";
    public const string NullBinding = "null-binding";

    private const string AnyNumber = "a whole number";
    private const string AnyText = "a text";

    private static readonly ImmutableArray<Key> Keys =
    [
        new(ComponentKind.Activity, Delay),
        new(ComponentKind.Activity, DelayPause),
        new(ComponentKind.Activity, DelayStop),
        new(ComponentKind.Activity, DelayDestroy),
        new(ComponentKind.Activity, FinishIn, "none", "create", "start", "resume"),
        new(ComponentKind.Activity, ThrowIn, "none", "create", "start", "resume", "pause", "stop", "destroy"),
        new(ComponentKind.Activity, Translucent, "true", "false"),
        new(ComponentKind.Provider, Delay),
        new(ComponentKind.Provider, DelayCall),
        new(ComponentKind.Provider, Type, AnyText),
        new(ComponentKind.Provider, ThrowIn, "none", "create", "query", "insert", "update", "delete", "call", "getType"),
        new(ComponentKind.Receiver, Delay),
        new(ComponentKind.Receiver, GoAsync),
        new(ComponentKind.Receiver, Result, AnyNumber),
        new(ComponentKind.Receiver, ResultData, AnyText),
        new(ComponentKind.Receiver, Abort, "true", "false"),
        new(ComponentKind.Receiver, ThrowIn, "none", "receive"),
        new(ComponentKind.Service, StartMode, "sticky", "not-sticky", "redeliver", "sticky-compatibility"),
        new(ComponentKind.Service, Delay),
        new(ComponentKind.Service, DelayCreate),
        new(ComponentKind.Service, DelayDestroy),
        new(ComponentKind.Service, Foreground, "true", "false"),
        new(ComponentKind.Service, StopSelf, "true", "false"),
        new(ComponentKind.Service, StopAfter),
        new(ComponentKind.Service, Rebind, "true", "false"),
        new(ComponentKind.Service, NullBinding, "true", "false"),
        new(ComponentKind.Service, ThrowIn, "none", "create", "start", "bind", "unbind", "destroy"),
    ];

    /// <exception cref="ArgumentException">This kind of component has no such key, or the key no such value.</exception>
    public static void Check(ComponentKind kind, string key, string value)
    {
        var ofKind = Keys.Where(known => known.Kind == kind).ToArray();
        var choices = Array.Find(ofKind, known => known.Name == key)?.Choices ?? throw new ArgumentException(
            $"a stand-in {kind.ToString().ToLowerInvariant()} has no key '{key}'. "
            + $"Keys: {string.Join(", ", ofKind.Select(k => k.Name))}");
        if (!Allows(choices, value))
            throw new ArgumentException(
                $"{key} takes {(choices.Length == 0 ? Durations.Form : string.Join('|', choices))}, not '{value}'");
    }

    private static bool Allows(string[] choices, string value) => choices switch
    {
        [] => Durations.Parse(value) is not null,
        [AnyNumber] => int.TryParse(value, NumberStyles.AllowLeadingSign, CultureInfo.InvariantCulture, out _),
        [AnyText] => true,
        _ => choices.Contains(value),
    };

    /// <summary>A key with no choices takes a duration.</summary>
    private sealed record Key(ComponentKind Kind, string Name, params string[] Choices);
}
