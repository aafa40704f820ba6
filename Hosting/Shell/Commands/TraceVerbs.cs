using System.IO.Enumeration;
using System.Text;
using AndroidActors.Hosting.Device.Tracing;
using AndroidActors.Hosting.Shell.Files;
using AndroidActors.Messages.Tracing;

namespace AndroidActors.Hosting.Shell.Commands;

/// <summary><c>trace</c>: records the device's messages, and writes them as a diagram.</summary>
internal static class TraceVerbs
{
    private const string Choice = "[--last | --action N] [--lanes PATTERN,...] [--skip PATTERN,...] [--no-replies]";

    public static ImmutableArray<Verb> Verbs { get; } =
    [
        new("trace start", "", "Records every message, with the command that caused it", call => Switch(call, on: true))
        {
            OnHost = true,
        },
        new("trace stop", "", "Ends the recording. It can still be written", call => Switch(call, on: false)) { OnHost = true },
        new("trace actions", "", "Lists the recorded actions by number", ListAsync) { OnHost = true },
        new("trace print", $"{Choice} [--json]", "Prints a Mermaid sequence diagram, or Chrome trace JSON", PrintAsync)
        {
            OnHost = true,
        },
        new("trace write", $"{Choice} FILE", "The same into FILE.mmd or FILE.json. Under 'run', a file of the host", WriteAsync)
        {
            OnHost = true,
        },
    ];

    private static Task Switch(Call call, bool on)
    {
        call.Args.End();
        var (tracing, cancellation) = (call.Device.Tracing, call.Context.Cancellation);
        return on ? tracing.StartAsync(cancellation) : tracing.StopAsync(cancellation);
    }

    private static async Task ListAsync(Call call)
    {
        call.Args.End();
        var trace = await ReadAsync(call).ConfigureAwait(false);
        var counts = trace.Events.CountBy(handled => handled.ActionId).ToDictionary();
        call.Print($"{"N",4} {"MESSAGES",8}  ACTION");
        call.Print(
            trace.Actions.Select((action, index) => $"{index + 1,4} {counts.GetValueOrDefault(action.Id),8}  {action.Label}"));
    }

    private static async Task PrintAsync(Call call)
    {
        var json = false;
        var choose = ReadChoice(call, option => option == "--json" && (json = true));
        call.Args.End();
        using var text = new MemoryStream();
        TraceFile.FormatOf(json ? ".json" : ".mmd")(choose(await ReadAsync(call).ConfigureAwait(false)), text);
        call.Print(Encoding.UTF8.GetString(text.ToArray()).TrimEnd('\n'));
    }

    private static async Task WriteAsync(Call call)
    {
        var first = call.Args.Peek() is ['-', ..] ? null : call.Args.Next();
        var choose = ReadChoice(call, _ => false);
        var path = first ?? call.Args.NextRequired("FILE");
        call.Args.End();
        var format = TraceFile.FormatOf(path);
        var trace = choose(await ReadAsync(call).ConfigureAwait(false));
        if (call.Options.HostFiles && !IsDeviceFolder(path))
        {
            TraceFile.Write(trace, path);
            return;
        }
        try
        {
            using var file = DeviceFiles.Of(call.Device).OpenWrite(call.Context.Locate(path), append: false);
            format(trace, file);
        }
        catch (IOException failure)
        {
            throw call.Error($"{path}: {failure.Message}");
        }
    }

    private static bool IsDeviceFolder(string path) =>
        path.StartsWith("/sdcard/", StringComparison.Ordinal) || path.StartsWith("/data/local/tmp/", StringComparison.Ordinal);

    private static async Task<Trace> ReadAsync(Call call)
    {
        var trace = await call.Device.Tracing.ReadAsync(call.Context.Cancellation).ConfigureAwait(false);
        return call.Device.Tracing.IsOn || !trace.Events.IsEmpty
            ? trace
            : throw call.Error("nothing has been recorded. Give 'trace start' first, or start the device with --trace FILE");
    }

    private static Func<Trace, Trace> ReadChoice(Call call, Func<string, bool> otherOption)
    {
        Index? number = null;
        string[] lanes = ["*"], skipped = [];
        var replies = true;
        while (call.Args.NextOption() is { } option)
        {
            if (option is "--last" or "--action")
                number = option == "--last" ? ^1 : call.Args.NextInt("N") is > 0 and var given ? given - 1 : int.MaxValue;
            else if (option == "--lanes")
                lanes = call.Args.NextRequired("PATTERN").Split(',');
            else if (option == "--skip")
                skipped = call.Args.NextRequired("PATTERN").Split(',');
            else if (option == "--no-replies")
                replies = false;
            else if (!otherOption(option))
                throw call.Args.UnknownOption(option);
        }
        return trace =>
        {
            var action = number is not { } index ? null : trace.Actions.ElementAtOrDefault(index)
                ?? throw call.Error($"there is no such action. 'trace actions' lists the {trace.Actions.Length} that there are");
            var chosen = trace.Where(handled => (action is null || handled.ActionId == action.Id)
                && (replies || handled.Kind != TraceKind.Reply) && !Matches(skipped, handled.Name)
                && Matches(lanes, handled.From) && Matches(lanes, handled.To.Name));
            if (chosen.Events.IsEmpty && !trace.Events.IsEmpty)
                call.Warn($"{call.Verb.Words}: the options leave no message. A message is kept if both of its lanes match");
            return chosen;
        };
    }

    private static bool Matches(string[] patterns, string name) =>
        Array.Exists(patterns, pattern => pattern == "*" || FileSystemName.MatchesSimpleExpression(pattern, name));
}
