<manifest xmlns:android="http://schemas.android.com/apk/res/android" package="com.mail">
  <uses-sdk android:targetSdkVersion="25"/>
  <application>
    <activity android:name=".Write">
      <intent-filter>
        <action android:name="android.intent.action.SEND"/>
        <category android:name="android.intent.category.DEFAULT"/>
        <data android:mimeType="text/plain"/>
      </intent-filter>
    </activity>
  </application>
</manifest>
