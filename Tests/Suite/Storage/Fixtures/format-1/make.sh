# How device.db was made, in this folder, by the first release. It is never made again.
#   android-actors demo --data . && android-actors run --data . make.sh && rm lock
pm install shop.xml
pm install mail.xml
pm disable com.shop/.Old
pm grant com.shop android.permission.CAMERA
app set com.shop/.Sync start-mode redeliver
appops set com.mail RUN_IN_BACKGROUND ignore
dumpsys deviceidle whitelist +com.shop
settings put global colour 'sea "green"'
settings put secure size 3
setprop persist.mood calm
echo '<rules><broadcast block="true"><intent-filter><action name="com.shop.PING"/></intent-filter></broadcast></rules>' | ifw put quiet

tap com.shop
app content grant --uri content://shop/items/1 --to com.mail --mode r --persistable
sleep 90
am start -a android.intent.action.SEND -t text/plain
chooser pick com.mail --always
app content take --uri content://shop/items/1 --mode r

pm create-user Guest
pm install-existing --user 10 com.shop
pm grant --user 10 com.shop android.permission.RECORD_AUDIO
settings --user 10 put secure size 4
