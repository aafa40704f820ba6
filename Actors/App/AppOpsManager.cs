using AndroidActors.Messages.SystemServices;

namespace AndroidActors.Actors.App;

/// <summary>Tells an app what the shell's <c>appops</c> has allowed it.</summary>
public sealed class AppOpsManager
{
    private readonly Context _context;

    internal AppOpsManager(Context context) => _context = context;

    /// <summary>This app's mode for an operation.</summary>
    /// <param name="op">Such as <c>RUN_IN_BACKGROUND</c> or <c>android:run_in_background</c>.</param>
    /// <exception cref="ArgumentException">Android 10 has no such operation.</exception>
    public async Task<AppOpMode> CheckOpAsync(string op)
    {
        ArgumentNullException.ThrowIfNull(op);
        return await (await _context.Package.Thread.Process.GetServiceAsync<IAppOpsService>())
            .CheckAsync(_context.PackageName, op);
    }
}
