namespace AndroidActors.Hosting.Shell.Language;

/// <summary>
/// Finds a command by name and runs it. It also answers the questions about commands: <c>help</c> and <c>which</c>.
/// </summary>
internal sealed class CommandTable
{
    private const string Directory = "/system/bin/";
    private const int NotFound = 127;

    private readonly Dictionary<string, ShellCommand> _commands = [];
    private readonly IShellFiles? _files;

    public CommandTable(IEnumerable<ShellCommand> commands, IShellFiles? files)
    {
        _files = files;
        ShellCommand[] own =
        [
            new("help", "List the commands, or explain one", "help [COMMAND]", HelpAsync),
            new("which", "Show where commands are", "which COMMAND...", WhichAsync),
        ];
        foreach (var command in own.Concat(commands))
            _commands[command.Name] = command;
    }

    public async Task<int> RunAsync(ImmutableArray<string> words, Frame frame, Executor executor)
    {
        var name = words[0].StartsWith(Directory, StringComparison.Ordinal) ? words[0][Directory.Length..] : words[0];
        try
        {
            if (Builtins.All.TryGetValue(name, out var builtin))
                return await builtin.Run(new(words[1..], frame, executor, this, RelativeFiles.For(_files, frame)));
            return await Find(name, words[0]).Run(new(words[1..], frame.Input, frame.Output, frame.Error, frame.Cancellation)
            {
                Directory = frame.State.Directory,
            });
        }
        catch (Exception error) when (error is not ShellSignal
            && !(error is OperationCanceledException && frame.Cancellation.IsCancellationRequested))
        {
            // Reported here, inside the command's redirections. No failure of a command takes the session down.
            await frame.ReportAsync(error is ShellException ? error.Message : $"{name}: {error.Message}");
            return (error as ShellException)?.ExitCode ?? 1;
        }
    }

    private ShellCommand Find(string name, string asWritten) => _commands.GetValueOrDefault(name)
        ?? throw new ShellException($"{ScriptError.Prefix}{asWritten}: inaccessible or not found", NotFound);

    private async Task<int> HelpAsync(CommandContext context)
    {
        await context.Out.WriteLineAsync(context.Arguments switch
        {
            [] => Overview(),
            [var name] when Builtins.All.TryGetValue(name, out var builtin) => $"usage: {builtin.Usage}\n\n{builtin.Summary}",
            [var name] when _commands.TryGetValue(name, out var command) =>
                $"usage: {command.Usage.TrimEnd()}\n\n{command.Summary}",
            [var name] => throw new ShellException($"help: Unknown command {name}"),
            _ => throw new ShellException("usage: help [COMMAND]"),
        });
        return 0;
    }

    private string Overview()
    {
        var width = _commands.Keys.Max(name => name.Length);
        string[] lines =
        [
            .. _commands.Values.OrderBy(command => command.Name, StringComparer.Ordinal)
                .Select(command => $"{command.Name.PadRight(width)}  {command.Summary}"),
            "",
            $"Built in: {string.Join(' ', Builtins.All.Keys.Order(StringComparer.Ordinal))}",
            "Syntax: quotes ; && || ! | > >> < 2>&1 $VAR $(...) $((...)) [[ ]] ( ) { } if case for while until # comment",
            "\"help COMMAND\" shows a command's usage.",
        ];
        return string.Join('\n', lines);
    }

    private async Task<int> WhichAsync(CommandContext context)
    {
        var found = context.Arguments.Where(name => _commands.ContainsKey(name) || name is "sh" or "test" or "true" or "false")
            .ToList();
        foreach (var name in found)
            await context.Out.WriteLineAsync(Directory + name);
        return found.Count > 0 && found.Count == context.Arguments.Length ? 0 : 1;
    }
}
