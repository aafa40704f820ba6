using System.Globalization;
using System.Security;
using AndroidActors.Actors.Os.Logging;
using AndroidActors.Messages.Binder;
using AndroidActors.Messages.Content;
using AndroidActors.Messages.Providers;

namespace AndroidActors.Actors.App.Providers;

/// <summary>Carries out the <c>content</c> command, and gives the text that Android's prints.</summary>
internal static class ContentCommands
{
    public static bool IsRefusal(Exception exception) => exception
        is SecurityException or ArgumentException or InvalidOperationException or NotSupportedException or RemoteException;

    public static async Task<string> RunAsync(ContentInterface content, ContentCommand command)
    {
        var uri = command.Uri;
        switch (command.Action)
        {
            case ContentAction.Query:
                return Rows(await content.QueryAsync(
                    uri, command.Projection.IsEmpty ? null : [.. command.Projection], command.Where, null, command.Sort));
            case ContentAction.Call:
                var result = await content.CallAsync(uri, command.Method!, command.Arg, command.Values);
                return $"Result: {result?.ToString() ?? "null"}";
            case ContentAction.GetType:
                return $"Result: {await content.GetTypeAsync(uri) ?? "null"}";
        }
        await (command.Action switch
        {
            ContentAction.Insert => content.InsertAsync(uri, command.Values),
            ContentAction.Update => content.UpdateAsync(uri, command.Values, command.Where),
            _ => (Task)content.DeleteAsync(uri, command.Where),
        });
        return "";
    }

    /// <summary><c>app content</c>, through the calls that the app's own code would make.</summary>
    public static async Task<string> PerformAsync(Context context, ContentCommand command)
    {
        var (resolver, uri) = (context.ContentResolver, command.Uri);
        try
        {
            var action = command.Action switch
            {
                ContentAction.Hold => HoldAsync(context, uri.Authority ?? "", command.Unstable),
                ContentAction.Release => context.Package.Thread.Providers.Held.Remove(uri.Authority ?? "", out var client)
                    ? client.DisposeAsync().AsTask()
                    : throw new InvalidOperationException($"it holds no reference to {uri.Authority}"),
                ContentAction.Observe =>
                    resolver.RegisterContentObserverAsync(uri, command.Descendants, new StandInObserver(context.PackageName)),
                ContentAction.Grant => context.GrantUriPermissionAsync(command.Target!, uri, command.Modes),
                ContentAction.Revoke => context.RevokeUriPermissionAsync(uri, command.Modes),
                ContentAction.Take => resolver.TakePersistableUriPermissionAsync(uri, command.Modes),
                _ => null,
            };
            if (action is null)
                return await RunAsync(resolver, command);
            await action;
            return "";
        }
        catch (Exception refusal) when (IsRefusal(refusal))
        {
            throw new RefusedException($"{refusal.GetType().Name}: {refusal.Message}");
        }
    }

    private static async Task HoldAsync(Context context, string authority, bool unstable)
    {
        var (resolver, held) = (context.ContentResolver, context.Package.Thread.Providers.Held);
        var client = await resolver.AcquireAsync(authority, stable: !unstable)
            ?? throw new ArgumentException($"Unknown authority {authority}");
        if (held.Remove(authority, out var earlier))
            await earlier.DisposeAsync();
        held[authority] = client;
    }

    private static string Rows(Cursor? cursor) => cursor is not { Count: > 0 } ? "No result found." : string.Join('\n',
        Enumerable.Range(0, cursor.Count)
            .Select(row => $"Row: {row} {string.Join(", ", cursor.Columns.Select(c => $"{c}={Cell(cursor[row, c])}"))}"));

    private static string? Cell(object? value) => value switch
    {
        null => "NULL",
        byte[] => "BLOB",
        double real => JavaFloat((float)real),
        _ => Convert.ToString(value, CultureInfo.InvariantCulture),
    };

    /// <summary>Java always prints a fraction, and an exponent outside this range.</summary>
    private static string JavaFloat(float value)
    {
        // The shortest digits that name the float. Formatting it directly would round to 7 of them.
        var digits = double.Parse(value.ToString("R", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);
        var format = Math.Abs(value) is 0 or (>= 1e-3f and < 1e7f) ? "0.0###########" : "0.0########E0";
        return digits.ToString(format, CultureInfo.InvariantCulture);
    }

    private sealed class StandInObserver(string package) : ContentObserver
    {
        protected internal override Task OnChangeAsync(AndroidUri uri)
        {
            Log.Debug("StandIn", $"{package}/.Observer onChange {uri}");
            return Task.CompletedTask;
        }
    }
}
