using System.Globalization;
using AndroidActors.Messages.Binder;
using AndroidActors.Messages.Content;
using AndroidActors.Messages.Processes;

namespace AndroidActors.Hosting.Shell.Commands;

/// <summary><c>memory</c>, which shows and strains the model of memory, and <c>am send-trim-memory</c>.</summary>
internal static class MemoryVerbs
{
    private const long MaxSize = 1L << 40;

    private static readonly ImmutableArray<(string Name, TrimMemoryLevel Level)> Levels =
    [
        ("HIDDEN", TrimMemoryLevel.UiHidden), ("RUNNING_MODERATE", TrimMemoryLevel.RunningModerate),
        ("BACKGROUND", TrimMemoryLevel.Background), ("RUNNING_LOW", TrimMemoryLevel.RunningLow),
        ("MODERATE", TrimMemoryLevel.Moderate),
        ("RUNNING_CRITICAL", TrimMemoryLevel.RunningCritical), ("COMPLETE", TrimMemoryLevel.Complete),
    ];

    public static ImmutableArray<Verb> Verbs { get; } =
    [
        new("memory", "", "Shows the model of memory, and applies pressure to it", async call =>
        {
            call.Args.End();
            call.Print(await (await call.ServiceAsync<IProcessShell>()).DescribeMemoryAsync());
        }),
        Change("pressure", "SIZE", "Holds that much memory, such as 2.5G, until the next change. 0 releases it",
            (call, manager) => manager.SetPressureAsync(Size(call))),
        Change("free", "SIZE", "Applies the pressure that leaves that much free, such as 200M",
            (call, manager) => manager.LeaveFreeAsync(Size(call))),
        Change("size", "PROCESS SIZE|default", "Sets what a process takes, now and in its later lives",
            (call, manager) => manager.SetProcessSizeAsync(call.Args.NextRequired("PROCESS"), SizeOrDefault(call))),
        new("am send-trim-memory", $"[--user USER] PROCESS {string.Join('|', Levels.Select(level => level.Name))}",
            "Calls onTrimMemory in a process", TrimAsync),
    ];

    private static Verb Change(
        string word, string arguments, string summary, Func<Call, IProcessShell, Task<Blob<string>>> change) =>
        new($"memory {word}", arguments, summary, async call =>
            call.Write((await change(call, await call.ServiceAsync<IProcessShell>())).Value));

    private static long? SizeOrDefault(Call call)
    {
        if (!call.Args.Take("default"))
            return Size(call);
        call.Args.End();
        return null;
    }

    /// <summary>The last argument, in KiB.</summary>
    private static long Size(Call call)
    {
        var text = call.Only("SIZE");
        var number = text.TrimEnd([.. "KMGkmgiBb"]);
        var unit = text[number.Length..].ToUpperInvariant() switch
        {
            "K" or "KB" or "KIB" => 1,
            "M" or "MB" or "MIB" => 1024,
            "G" or "GB" or "GIB" => 1024 * 1024,
            _ => text == "0" ? 1 : double.NaN,
        };
        return double.TryParse(number, NumberStyles.AllowDecimalPoint, CultureInfo.InvariantCulture, out var value)
            && value * unit is >= 0 and <= MaxSize
            ? (long)(value * unit)
            : throw call.Error($"'{text}' is not a size such as 0, 512K, 200M or 2.5G");
    }

    private static async Task TrimAsync(Call call)
    {
        _ = call.Args.Take("--user") && call.ReadUser();
        var process = call.Args.NextOption() is { } option
            ? throw call.Args.UnknownOption(option)
            : call.Args.NextRequired("PROCESS");
        var name = call.Only("LEVEL");
        var level = int.TryParse(name, NumberStyles.None, CultureInfo.InvariantCulture, out var number) ? (TrimMemoryLevel)number
            : Levels.FirstOrDefault(level => level.Name == name) is { Name: not null } known ? known.Level
            : throw new Language.ShellException($"Error: Unknown level option: {name}", 255);
        await (await call.ServiceAsync<IProcessShell>()).SendTrimMemoryAsync(process, level);
    }
}
