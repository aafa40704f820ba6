using System.Text;
using System.Text.RegularExpressions;
using AndroidActors.Hosting.Device;
using AndroidActors.Hosting.Shell;

namespace AndroidActors.Tests.Support;

/// <summary>Runs the examples of a page of the manual, and compares what they print with what the page shows.</summary>
/// <remarks>
/// A block fenced as <c>xml install</c> is a manifest, installed for every example below it; a later one for the same package
/// replaces it. A block fenced as <c>console device</c> is an example on a fresh device, and <c>console continued</c> goes on
/// with the one before. In both, <c>$ </c> starts a command, and the lines below it are its output and errors. <c>...</c>
/// stands for any text within a line, or alone for any lines. A command that fails ends with <c>[exit N]</c>.
/// Other blocks are left alone.
/// </remarks>
internal static partial class DocExamples
{
    /// <summary>The path is relative to the repository. The apps are installed for every example.</summary>
    public static async Task RunAsync(string path, params AppPackage[] given) =>
        await RunTextAsync(path, await File.ReadAllTextAsync(Checkout.PathOf(path)), given);

    public static async Task RunTextAsync(string name, string page, params AppPackage[] given)
    {
        var (apps, faults, commands) = (given.ToDictionary(app => app.Name), new List<string>(), 0);
        TestDevice? device = null;
        DeviceShell? shell = null;
        try
        {
            foreach (Match block in Block().Matches(page = page.ReplaceLineEndings("\n")))
            {
                var (kind, body) = (block.Groups["kind"].Value, block.Groups["body"]);
                if (kind == "xml install")
                {
                    apps[Package().Match(body.Value).Value] = AppPackage.FromManifest(body.Value);
                    continue;
                }
                if (kind == "console device" || shell is null)
                {
                    await (device?.DisposeAsync() ?? default);
                    device = await TestDevice.StartAsync([.. apps.Values]);
                    shell = new DeviceShell(device.Device);
                }
                foreach (Match step in Step().Matches(body.Value))
                {
                    var (command, shown) = (step.Groups["command"].Value, step.Groups["output"].Value);
                    var printed = await OutputAsync(shell, command);
                    if (!Pattern(shown).IsMatch(printed))
                        faults.Add($"{name}:{page.AsSpan(0, body.Index + step.Index).Count('\n') + 1}: $ {command}\n{printed}");
                    commands++;
                }
            }
        }
        finally
        {
            await (device?.DisposeAsync() ?? default);
        }
        Assert.True(commands > 0, $"{name} has no example to run.");
        Assert.True(faults.Count == 0, $"These commands print something other than the page shows:\n{string.Join('\n', faults)}");
    }

    private static async Task<string> OutputAsync(DeviceShell shell, string command)
    {
        using var printed = new MemoryStream();
        var both = Stream.Synchronized(printed);
        var exitCode = await shell.Interpreter.RunAsync(command, Stream.Null, both, both, CancellationToken.None);
        return Encoding.UTF8.GetString(printed.ToArray()) + (exitCode == 0 ? "" : $"[exit {exitCode}]\n");
    }

    private static Regex Pattern(string shown) => new(@"\A" + string.Concat(shown.Split('\n')[..^1].Select(line =>
        line.Trim() == "..." ? @"(?:.*\n)*" : string.Join(".*", line.Split("...").Select(Regex.Escape)) + @"\n")) + @"\z");

    [GeneratedRegex(@"^```(?<kind>xml install|console (?:device|continued))\n(?<body>(?:.*\n)*?)```$", RegexOptions.Multiline)]
    private static partial Regex Block();

    [GeneratedRegex(@"^\$ (?<command>.*)\n(?<output>(?:(?!\$ ).*\n)*)", RegexOptions.Multiline)]
    private static partial Regex Step();

    [GeneratedRegex("""(?<=\spackage=")[^"]*""")]
    private static partial Regex Package();
}
