<manifest xmlns:android="http://schemas.android.com/apk/res/android" package="com.example.extras">
  <uses-sdk android:targetSdkVersion="29"/>
  <application>
    <activity android:name=".Offer" android:exported="true"/>
    <activity android:name=".Unwritten"/>
  </application>
</manifest>
