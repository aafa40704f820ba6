using Akka.TestKit;
using AndroidActors.Hosting.TestKit.Flows;

namespace AndroidActors.Hosting.TestKit;

// Watching and changing the messages that flow.
public sealed partial class TestDevice
{
    /// <summary>The latest 100,000 messages since the boot, oldest first, but for replies, logs and looper messages.</summary>
    public IReadOnlyList<DeviceMessage> Messages => _flow.Messages;

    /// <summary>A probe that gets a <see cref="DeviceMessage"/> for all that these actors send or receive from now on.</summary>
    /// <param name="actors">Names of processes or system services. With none, the probe gets every message.</param>
    /// <exception cref="ArgumentException">A name has no dot, as an app's process has, and is none of the system's.</exception>
    public TestProbe Tap(params string[] actors)
    {
        ImmutableArray<string> names = [.. actors], known = [.. _services.Concat(Names.Daemons).Order(StringComparer.Ordinal)];
        if (names.FirstOrDefault(name => !name.Contains('.') && !known.Contains(name)) is { } unknown)
            throw new ArgumentException($"There is no actor '{unknown}'. The system has: {string.Join(", ", known)}.");
        return Tap(message => names.IsEmpty || names.Contains(message.Sender) || names.Contains(message.Recipient));
    }

    /// <summary>The calls that apps make to a system service. The system's own calls to it are left alone.</summary>
    /// <param name="service">Its name in <c>service list</c>, such as <c>power</c>.</param>
    /// <param name="method">One method, with or without <c>Async</c>; by default all.</param>
    /// <exception cref="ArgumentException">There is no such service or method. The message lists the known ones.</exception>
    public BinderCalls CallsTo(string service, string? method = null) => new(this, CallFilter.For(service, method, _services));

    /// <summary>The calls between processes through the Binder interface <typeparamref name="T"/>.</summary>
    /// <param name="method">One method, with or without <c>Async</c>; by default all.</param>
    /// <exception cref="ArgumentException">It is no Binder interface, or has no such method.</exception>
    public BinderCalls CallsTo<T>(string? method = null) where T : class => new(this, CallFilter.For(typeof(T), method));

    /// <summary>
    /// Expects that these messages have flowed in this order, with any others in between. It looks at those after the last
    /// one that an earlier call matched.
    /// </summary>
    /// <param name="lines">Each is the start of <c>sender &gt; recipient: Method(arguments)</c>. <c>*</c> is any text.</param>
    public async Task ExpectFlowAsync(params string[] lines)
    {
        if (lines.Length == 0 || Array.Exists(lines, string.IsNullOrWhiteSpace))
            throw new ArgumentException("A flow needs at least one line, and none may be empty.", nameof(lines));
        await SettleAsync();
        if (_flow.Match(lines) is var matched && matched == lines.Length)
            return;
        var marked = lines.Select((line, i) => $"{(i < matched ? "found" : i == matched ? "MISSING" : ""),-8}{line}");
        throw new ExpectationException(Section("Expected this flow", marked).TrimEnd(), await ReportAsync(lines));
    }

    internal TestProbe NewProbe() => new(_probes, new ReportingAssertions(this));

    internal TestProbe Tap(Func<DeviceMessage, bool> wants)
    {
        var probe = NewProbe();
        _flow.Add(wants, probe.Ref);
        return probe;
    }
}
