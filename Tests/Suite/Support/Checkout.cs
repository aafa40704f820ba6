namespace AndroidActors.Tests.Support;

/// <summary>The repository that the tests were built in.</summary>
internal static class Checkout
{
    /// <summary>The folder with the solution, above the built tests.</summary>
    public static string Root => Above(new DirectoryInfo(AppContext.BaseDirectory));

    public static string PathOf(string relative) => Path.Combine(Root, relative);

    private static string Above(DirectoryInfo? folder)
    {
        Skip.If(folder is null, "the tests were built outside the checkout");
        return File.Exists(Path.Combine(folder.FullName, "AndroidActors.sln")) ? folder.FullName : Above(folder.Parent);
    }
}
