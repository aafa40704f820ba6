using System.Diagnostics;

namespace AndroidActors.Tests.Support;

/// <summary>Tools and files from outside the repository. Asking for one that is absent skips a <c>[SkippableFact]</c>.</summary>
internal static class Outside
{
    public static string ApiDemos => Apk("ApiDemos-debug.apk", "android-apidemos");

    public static string AppiumSettings => Apk("settings_apk-debug.apk", "io.appium.settings");

    public static string FrameworkRes =>
        Existing("/usr/share/android-framework-res/framework-res.apk", "install the Debian package android-framework-res");

    /// <summary>The full path of a program on PATH.</summary>
    public static string Tool(string name)
    {
        var path = (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator)
            .Select(folder => Path.Combine(folder, OperatingSystem.IsWindows() ? name + ".exe" : name))
            .FirstOrDefault(File.Exists);
        Skip.If(path is null, $"{name} is not on PATH");
        return path;
    }

    /// <summary>Runs a tool to its end and gives its standard output. The test fails if the tool does.</summary>
    public static string Run(string tool, params string[] arguments)
    {
        var start = new ProcessStartInfo(Tool(tool), arguments) { RedirectStandardOutput = true, RedirectStandardError = true };
        using var process = Process.Start(start)!;
        var errors = process.StandardError.ReadToEndAsync();
        var output = process.StandardOutput.ReadToEnd();
        process.WaitForExit();
        Assert.True(process.ExitCode == 0, $"{tool} exited with {process.ExitCode}: {errors.Result}{output}");
        return output;
    }

    private static string Apk(string file, string npmPackage) => Existing(
        Path.Combine(Environment.GetEnvironmentVariable("ANDROID_ACTORS_APKS") ?? "", file),
        $"set ANDROID_ACTORS_APKS to a folder that holds it (from the npm package {npmPackage})");

    private static string Existing(string path, string remedy)
    {
        Skip.IfNot(File.Exists(path), $"{Path.GetFileName(path)} is absent: {remedy}");
        return path;
    }
}
