using System.Runtime.InteropServices;
using AndroidActors.Hosting.Shell.Language;

namespace AndroidActors.Hosting.Cli;

/// <summary>.NET's console stream hides a broken pipe, so an endless command piped into <c>head</c> would never end.</summary>
internal static class StandardOutput
{
    private const short Writable = 0x4;
    private const short ErrorOrHangUp = 0x8 | 0x10;

    /// <summary>On Unix, a write throws <see cref="IOException"/> once the reader has gone.</summary>
    public static Stream Open() => new OutputStream(Console.OpenStandardOutput(), beforeWrite: _ =>
    {
        var entry = new PollEntry { Descriptor = 1, Wanted = Writable, Happened = 0 };
        if (!OperatingSystem.IsWindows() && Poll(ref entry, 1, 0) > 0 && (entry.Happened & ErrorOrHangUp) != 0)
            throw new IOException("Broken pipe");
    });

    [DllImport("libc", EntryPoint = "poll")]
    private static extern int Poll(ref PollEntry entry, nuint count, int timeout);

    private struct PollEntry
    {
        public int Descriptor;
        public short Wanted;
        public short Happened;
    }
}
