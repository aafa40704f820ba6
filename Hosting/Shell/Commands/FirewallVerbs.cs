using AndroidActors.Hosting.Shell.Files;
using AndroidActors.Hosting.Shell.Language;
using AndroidActors.Messages.SystemServices;

namespace AndroidActors.Hosting.Shell.Commands;

/// <summary><c>ifw</c> stands for writing to /data/system/ifw, which needs root on Android.</summary>
internal static class FirewallVerbs
{
    private const int MaxLength = 256 << 10;

    public static ImmutableArray<Verb> Verbs { get; } =
    [
        new("ifw put", "NAME [FILE|-]", "Gives the intent firewall a file of rules, by default from the input", ReadAndPutAsync)
        {
            OnHost = true,
        },
        new("ifw remove", "NAME", "Removes those rules", call => PutAsync(call, call.Only("NAME"), null)),
    ];

    private static async Task PutAsync(Call call, string name, string? xml) =>
        await (await call.ServiceAsync<IIntentFirewall>()).PutAsync(name, xml);

    private static async Task ReadAndPutAsync(Call call)
    {
        var (name, path) = (call.Args.NextRequired("NAME"), call.Args.Next() ?? "-");
        call.Args.End();
        using var file = path == "-" ? null : Open(call, path);
        using var reader = new StreamReader(file ?? call.Context.Input, leaveOpen: true);
        var text = new char[MaxLength + 1];
        var cancellation = call.Context.Cancellation;
        var length = await reader.ReadBlockAsync(text, cancellation).AsTask().WaitAsync(cancellation).ConfigureAwait(false);
        if (length > MaxLength)
            throw call.Error($"a file of rules may have {MaxLength} characters");
        await call.StepAsync(_ => PutAsync(call, name, new string(text, 0, length))).ConfigureAwait(false);
    }

    /// <summary>As for <c>pm install</c>, a file of the device goes before one of the host.</summary>
    private static Stream Open(Call call, string path)
    {
        var (files, located) = (DeviceFiles.Of(call.Device), call.Context.Locate(path));
        try
        {
            return call.Options.HostFiles && files.Stat(located) is null
                ? File.OpenRead(path)
                : ShellFiles.Read(files, path, "ifw put: ", located);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw call.Error(error.Message);
        }
    }
}
