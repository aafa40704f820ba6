using AndroidActors.Hosting.Device;
using AndroidActors.Tests.Support;

namespace AndroidActors.Tests.Activities;

/// <summary>Apps that handle the same link.</summary>
internal static class Links
{
    public const string View = "-a android.intent.action.VIEW -d https://links.example/x";

    public const string Filter = """
        <intent-filter>
          <action android:name="android.intent.action.VIEW"/><category android:name="android.intent.category.DEFAULT"/>
          <data android:scheme="https" android:host="links.example"/><data android:scheme="demo" android:host="user"/>
        </intent-filter>
        """;

    public static AppPackage App(string package, string attributes = "") => TestDevice.App($"""
        <activity android:name=".Main">{TestDevice.Icon}</activity>
        <activity android:name=".Link" {attributes}>{Filter}</activity>
        <service android:name=".Sync"><intent-filter><action android:name="x.SYNC"/></intent-filter></service>
        <receiver android:name=".Ping"><intent-filter><action android:name="x.PING"/></intent-filter></receiver>
        """, package);
}
