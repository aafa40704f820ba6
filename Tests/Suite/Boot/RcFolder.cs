using System.Text;
using AndroidActors.Tests.Support;

namespace AndroidActors.Tests.Boot;

/// <summary>A folder of init scripts, whose path has a space in it.</summary>
internal sealed class RcFolder : IDisposable
{
    /// <summary>The least that boots.</summary>
    public const string Boots = "on late-init\n    start zygote\n";

    public string Path { get; } = Directory.CreateTempSubdirectory("init scripts ").FullName;

    public static async Task<TestDevice> BootAsync(string script)
    {
        using var folder = new RcFolder();
        return await TestDevice.StartAsync(builder => builder.UseInitRc(folder.Write("init.rc", script)));
    }

    public string Write(string name, string text, Encoding? encoding = null)
    {
        var path = System.IO.Path.Combine(Path, name);
        Directory.CreateDirectory(System.IO.Path.GetDirectoryName(path)!);
        File.WriteAllText(path, text, encoding ?? new UTF8Encoding(false));
        return path;
    }

    public void Dispose() => Directory.Delete(Path, recursive: true);
}
