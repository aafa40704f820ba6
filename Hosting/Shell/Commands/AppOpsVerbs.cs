using AndroidActors.Actors.SystemServices.AppOps;
using AndroidActors.Messages.SystemServices;

namespace AndroidActors.Hosting.Shell.Commands;

/// <summary><c>appops</c>, which is also <c>cmd appops</c>.</summary>
internal static class AppOpsVerbs
{
    public static ImmutableArray<Verb> Verbs { get; } =
    [
        new("appops get", "[--user USER] PACKAGE [OP]", "Lists its operations that are not in their default mode", GetAsync),
        new("appops set", "[--user USER] PACKAGE OP allow|ignore|deny|default|foreground", "Sets an operation's mode", SetAsync),
        new("appops reset", "[--user USER] [PACKAGE]", "Returns one package, or all, to the default modes", ResetAsync),
    ];

    private static Task<IAppOpsService> ServiceAsync(Call call)
    {
        while (call.Args.NextOption() is { } option)
            _ = option == "--user" ? call.ReadUser() : throw call.Args.UnknownOption(option);
        return call.ServiceAsync<IAppOpsService>();
    }

    private static async Task GetAsync(Call call)
    {
        var service = await ServiceAsync(call);
        var (package, op) = (call.Args.NextRequired("PACKAGE"), call.Args.Next() is { } name ? AppOpTable.Find(name) : null);
        call.Args.End();
        var lines = (await service.GetModesAsync(package)).Value.Where(entry => op is null || entry.Key == op)
            .Select(entry => $"{entry.Key}: {AppOpTable.Text(entry.Value)}").Order(StringComparer.Ordinal);
        var fallback = op is null ? "" : $"\nDefault mode: {AppOpTable.Text(AppOpTable.DefaultOf(op))}";
        call.Print(lines.DefaultIfEmpty($"No operations.{fallback}"));
    }

    private static async Task SetAsync(Call call)
    {
        var service = await ServiceAsync(call);
        var (package, op, text) =
            (call.Args.NextRequired("PACKAGE"), AppOpTable.Find(call.Args.NextRequired("OP")), call.Only("MODE"));
        if (Array.FindAll(Enum.GetValues<AppOpMode>(), each => AppOpTable.Text(each) == text || $"{each:d}" == text)
            is not [var mode])
            throw call.Error($"Mode {text} is not valid", 255);
        await service.SetModeAsync(package, op, mode);
        if (!AppOpTable.HasEffect(op))
            call.Warn($"{call.Verb.Words}: the mode of {op} is kept, but its effect is not modelled");
    }

    private static async Task ResetAsync(Call call)
    {
        var (service, package) = (await ServiceAsync(call), call.Args.Next());
        call.Args.End();
        var whom = await service.ResetAsync(package) is >= 0 and var user ? $"user {user}" : "all users";
        call.Print($"Reset all modes for: {whom}, {(package is null ? "all packages" : $"package {package}")}");
    }
}
