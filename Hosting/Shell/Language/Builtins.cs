using System.Collections.Frozen;
using System.Globalization;
using System.Text;

namespace AndroidActors.Hosting.Shell.Language;

internal sealed record Builtin(string Usage, string Summary, Func<BuiltinCall, Task<int>> Run);

internal sealed record BuiltinCall(
    ImmutableArray<string> Arguments, Frame Frame, Executor Executor, CommandTable Commands, IShellFiles? Files);

/// <summary>The commands that work on the shell itself.</summary>
internal static class Builtins
{
    public static FrozenDictionary<string, Builtin> All { get; } = new Builtin[]
    {
        Plain(":", "Do nothing", _ => 0),
        Plain("true", "Succeed", _ => 0),
        Plain("false", "Fail", _ => 1),
        Plain("test EXPRESSION", "Test with -n -z = != -eq -ne -lt -le -gt -ge -e -f -d -s, joined by ! -a -o ( )",
            call => Test("test", call)),
        Plain("[ EXPRESSION ]", "The same as test", call =>
            call.Arguments is [.. var inner, "]"] ? Test("[", call with { Arguments = inner }) : throw Error("[: missing ]", 2)),
        Plain("exit [STATUS]", "End the shell", call =>
            throw new StopSignal(Number("exit", call, call.Frame.State.LastStatus) & 0xff, endsSession: true)),
        Plain("break [LOOPS]", "Leave a loop", call => Jump("break", call)),
        Plain("continue [LOOPS]", "Go on with a loop's next round", call => Jump("continue", call)),
        Plain("cd [DIRECTORY]", "Change the working directory", ChangeDirectory),
        new("pwd", "Print the working directory", async call =>
        {
            await call.Frame.Output.WriteAsync(
                Encoding.UTF8.GetBytes(call.Frame.State.Directory + "\n"), call.Frame.Cancellation);
            return 0;
        }),
        Plain("unset NAME...", "Remove variables", Unset),
        Plain("set [-e|+e] [-o|+o pipefail]", "Stop at a failure; let any command of a pipeline fail it. + turns off", Set),
        new("export [NAME[=VALUE]]...", "Set variables and pass them on to sh -c, or list those", ExportAsync),
        new("exec COMMAND [ARGUMENT]...", "Run a command, then end the shell with its status", ExecAsync),
        new("read [-r] [NAME]...", "Split a line of input among variables. -r keeps backslashes", ReadCommand.RunAsync),
        new("sh -c TEXT", "Run text in a new shell", ShellAsync),
    }.ToFrozenDictionary(builtin => builtin.Usage.Split(' ')[0]);

    public static string Name(string command, string name) =>
        Scanner.IsName(name)
            ? name
            : throw Error($"{command}: {name}: {(name.StartsWith('-') ? "unknown option" : "is not an identifier")}");

    private static Builtin Plain(string usage, string summary, Func<BuiltinCall, int> run) =>
        new(usage, summary, call => Task.FromResult(run(call)));

    private static ShellException Error(string message, int exitCode = 1) => new(ScriptError.Prefix + message, exitCode);

    private static int Test(string name, BuiltinCall call) =>
        new TestExpression(name, [.. call.Arguments.Select(word => new Operand(word, word))], call.Files, call.Frame.Cancellation)
            .Evaluate();

    private static int Number(string command, BuiltinCall call, int fallback) => call.Arguments switch
    {
        [] => fallback,
        [var text] when int.TryParse(text, CultureInfo.InvariantCulture, out var number) => number,
        _ => throw Error($"{command}: {string.Join(' ', call.Arguments)}: bad number"),
    };

    private static int Jump(string command, BuiltinCall call)
    {
        var (loops, depth) = (Number(command, call, 1), call.Frame.LoopDepth);
        if (depth == 0 || loops < 1)
            throw Error($"{command}: {(depth == 0 ? "not in a loop" : $"{loops}: bad value")}");
        throw new LoopSignal(Math.Max(1, depth - loops + 1), breaks: command == "break");
    }

    private static int ChangeDirectory(BuiltinCall call)
    {
        var path = call.Arguments.Length > 1 ? throw Error("cd: too many arguments", 2) : call.Arguments.FirstOrDefault("/");
        if (call.Files?.Stat(path) is var found and not { IsDirectory: true })
            throw Error($"cd: {path}: {(found is null ? "No such file or directory" : "Not a directory")}", 2);
        call.Frame.State.Directory = Files.DevicePath.Normalize(Files.DevicePath.From(call.Frame.State.Directory, path));
        return 0;
    }

    private static int Unset(BuiltinCall call)
    {
        foreach (var name in call.Arguments)
            call.Frame.State[Name("unset", name)] = null;
        return 0;
    }

    private static int Set(BuiltinCall call)
    {
        var words = new Queue<string>(call.Arguments);
        do
        {
            if (!words.TryDequeue(out var word) || word is not ['-' or '+', _, ..])
                throw Error("set: only -e, +e, -o pipefail and +o pipefail are supported");
            foreach (var letter in word[1..])
            {
                var option = letter == 'o' && words.TryDequeue(out var name) ? name : $"-{letter}";
                if (option is "-e" or "errexit")
                    call.Frame.State.StopOnFailure = word[0] == '-';
                else
                    call.Frame.State.PipeFail = option == "pipefail"
                        ? word[0] == '-'
                        : throw Error($"set: {option}: not supported");
            }
        }
        while (words.Count > 0);
        return 0;
    }

    private static async Task<int> ExportAsync(BuiltinCall call)
    {
        var state = call.Frame.State;
        foreach (var (name, value) in call.Arguments.IsEmpty ? state.Exported : [])
            await call.Frame.Output.WriteAsync(Encoding.UTF8.GetBytes($"{name}={value}\n"), call.Frame.Cancellation);
        foreach (var parts in call.Arguments.Select(argument => argument.Split('=', 2)))
        {
            state.Export(Name("export", parts[0]));
            if (parts is [var name, var value])
                state[name] = value;
        }
        return 0;
    }

    private static async Task<int> ExecAsync(BuiltinCall call)
    {
        ImmutableArray<string> words = [.. call.Arguments.SkipWhile(word => word is "exec" or "/system/bin/exec")];
        if (words.IsEmpty)
            throw Error("exec: a command is needed; redirecting the shell itself is not supported");
        throw new StopSignal(await call.Commands.RunAsync(words, call.Frame, call.Executor) & 0xff, endsSession: true);
    }

    private static Task<int> ShellAsync(BuiltinCall call)
    {
        if (call.Arguments is not ["-c", var text])
            throw Error("only \"sh -c TEXT\" is supported");
        try
        {
            return call.Executor.RunSubshellAsync(
                Parser.Parse(text), call.Frame with { State = call.Frame.State.Spawn(), IsTested = false });
        }
        catch (ScriptError error)
        {
            throw new ShellException(error.Message);
        }
    }
}
