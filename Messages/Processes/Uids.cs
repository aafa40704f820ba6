namespace AndroidActors.Messages.Processes;

/// <summary>Android's uid ranges. A uid is <c>user * 100000 + appId</c>.</summary>
internal static class Uids
{
    public const int Root = 0;
    public const int System = 1000;
    public const int Logd = 1036;
    public const int Shell = 2000;
    public const int FirstApp = 10000;
    public const int LastApp = 19999;
    public const int FirstIsolated = 99000;
    public const int LastIsolated = 99999;
    public const int PerUser = 100000;

    public static int AppId(int uid) => uid % PerUser;

    public static int User(int uid) => uid / PerUser;

    public static bool IsApp(int uid) => AppId(uid) >= FirstApp;

    public static bool IsIsolated(int uid) => AppId(uid) >= FirstIsolated;

    /// <summary>Root and system pass every permission check.</summary>
    public static bool IsRootOrSystem(int uid) => AppId(uid) is Root or System;

    /// <summary>As the activity manager prints it: <c>u0a57</c>, <c>u0i3</c> or <c>1000</c>.</summary>
    public static string Format(int uid) => uid < FirstApp ? $"{uid}" : $"u{User(uid)}{Suffix(AppId(uid))}";

    /// <summary>As <c>ps</c> prints it: <c>u0_a57</c> or <c>system</c>.</summary>
    public static string UserName(int uid) => uid switch
    {
        Root => "root",
        System => "system",
        Logd => "logd",
        Shell => "shell",
        < FirstApp => $"{uid}",
        _ => $"u{User(uid)}_{Suffix(AppId(uid))}",
    };

    private static string Suffix(int appId) => appId switch
    {
        >= FirstIsolated => $"i{appId - FirstIsolated}",
        >= FirstApp => $"a{appId - FirstApp}",
        _ => $"s{appId}",
    };
}
