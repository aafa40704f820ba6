using AndroidActors.Hosting.Shell.Language;
using AndroidActors.Hosting.Shell.Text;

namespace AndroidActors.Hosting.Shell.Files;

/// <summary>The commands that work on the device's files, with toybox's flags and exit codes.</summary>
internal static class FileCommands
{
    public static ImmutableArray<ShellCommand> All(DeviceFiles files) =>
    [
        new("ls", "List files", Ls.Usage, context => new Ls(files, context).RunAsync()),
        Each("mkdir", "Make directories", "p", "mkdir [-p] DIRECTORY...\n  -p with their parents; one that exists is no error",
            (path, options) => files.MakeDirectory(path, options.Has('p'))),
        Each("rm", "Remove files", "frR", "rm [-fr] FILE...\n  -r directories too   -f one that is missing is no error",
            (path, options) =>
        {
            if (!options.Has('f') || files.Stat(path) is not null)
                files.Remove(path, options.Has('r') || options.Has('R'));
        }),
        Each("touch", "Make empty files, or update their time", "", "touch FILE...", (path, _) => files.Touch(path)),
    ];

    /// <summary>A command that goes on to its other operands when one fails.</summary>
    private static ShellCommand Each(string name, string summary, string flags, string usage, Action<string, Options> act) =>
        new(name, summary, usage, async context =>
        {
            var options = new Options(name, context.Arguments, flags);
            if (options.Operands.Count == 0 && !options.Has('f'))
                throw options.Error("Needs 1 argument");
            var status = 0;
            foreach (var path in options.Operands)
            {
                try
                {
                    act(context.Locate(path), options);
                }
                catch (FileError error)
                {
                    await context.Err.WriteLineAsync($"{name}: {(name == "rm" ? path : $"'{path}'")}: {error.Message}");
                    status = 1;
                }
            }
            return status;
        });
}
