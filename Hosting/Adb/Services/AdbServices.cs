using System.Text;
using AndroidActors.Hosting.Adb.Transport;
using AndroidActors.Hosting.Device;
using AndroidActors.Hosting.Shell;
using AndroidActors.Hosting.Shell.Files;

namespace AndroidActors.Hosting.Adb.Services;

/// <summary>Serves one stream. The stream is closed when it returns.</summary>
internal delegate Task AdbService(AdbStream stream);

/// <summary>What a client can open, by a name such as <c>shell,v2,raw:ls</c>.</summary>
internal sealed class AdbServices(AndroidDevice device, ShortSettle settle, Action<string> warn)
{
    private const int LongestName = 64;

    /// <summary>Their clients would take a message for data, so these are refused without one.</summary>
    private static readonly ImmutableArray<string> DataServices =
    [
        "tcp", "local", "localabstract", "localreserved", "localfilesystem", "vsock", "dev", "framebuffer", "track-jdwp",
        "backup", "restore", "sideload", "sideload-host",
    ];

    /// <summary>Null refuses the stream.</summary>
    public AdbService? Find(string request)
    {
        var (head, argument) = request.Split(':', 2) is [var before, var after] ? (before, after) : (request, "");
        var words = head.Split(',');
        var terminal = words.Contains("pty") || (argument == "" && !words.Contains("raw"));
        return words[0] switch
        {
            "shell" => stream => Shell(stream, framed: words.Contains("v2"), terminal, argument),
            "exec" => stream => Shell(stream, framed: false, terminal: false, argument),
            "sync" => stream => new SyncService(stream, DeviceFiles.Of(device)).RunAsync(),
            "reboot" when argument is "" or AndroidDevice.SafeMode => _ => device.RebootAsync(safeMode: argument != ""),
            // Its answer has no room for a refusal, and the list is truly empty.
            "reverse" when argument == "list-forward" => stream => stream.WriteAsync("0000"u8.ToArray()).AsTask(),
            "reboot" => Refuse(request, argument),
            var name => Refuse(name, argument),
        };
    }

    private Task Shell(AdbStream stream, bool framed, bool terminal, string command)
    {
        var shell = new DeviceShell(device, new ShellOptions { Settle = settle.SettleAsync });
        var hostName = device.Kernel.Settings.GetString("properties.\"ro.product.device\"");
        return new ShellService(shell.Interpreter, stream, framed, terminal).RunAsync(command, hostName);
    }

    private AdbService? Refuse(string name, string argument)
    {
        var shown = string.Concat(name.Take(LongestName).Select(letter => letter is >= ' ' and <= '~' ? letter : '?'));
        var message = $"the adb service '{shown}' is not supported by this device";
        warn(message);
        if (DataServices.Contains(name) || (name == "jdwp" && argument != ""))
            return null;
        // adb hands what follows "reverse:" the same requests, and wants the same answers, as its own server.
        var answer = name == "reverse" ? $"FAIL{message.Length:x4}{message}" : $"error: {message}\n";
        return stream => stream.WriteAsync(Encoding.UTF8.GetBytes(answer)).AsTask();
    }
}
