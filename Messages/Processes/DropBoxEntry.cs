using AndroidActors.Messages.Binder;

namespace AndroidActors.Messages.Processes;

/// <summary>A report of a crash, an ANR or a hang. A system service publishes it, and the DropBox keeps it.</summary>
/// <param name="Tag">Its kind, such as <c>data_app_anr</c>.</param>
/// <param name="Time">In milliseconds since 1970.</param>
/// <param name="Text">Header lines, an empty line, and the details.</param>
internal sealed record DropBoxEntry(string Tag, long Time, string Text)
{
    private const int MaxText = 192 * 1024;

    public static DropBoxEntry Of(string tag, DateTimeOffset time, IEnumerable<string> header, string details)
    {
        var text = $"{string.Join('\n', header)}\n\n{details}";
        return new(
            tag, time.ToUnixTimeMilliseconds(), text.Length > MaxText ? text[..MaxText] + "\n\n[[TRUNCATED]]\n" : text + "\n");
    }
}

/// <summary>Reports are read with <c>dumpsys dropbox</c>.</summary>
[BinderInterface("com.android.internal.os.IDropBoxManagerService", "dropbox")]
internal interface IDropBox;
