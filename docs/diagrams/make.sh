# A script for the device's shell. In the repository's root: android-actors run docs/diagrams/make.sh
bookkeeping='BootStep,RollCall*,Explained,SetClaims,PackagesChanged,CaughtUp,ProcessStarted,Started,Attached'

trace start
reboot
trace write --last --no-replies --skip "$bookkeeping,died,Signal" \
    --lanes 'init,zygote,system_server,activity,activity_task,package,*com.android.launcher*' docs/diagrams/boot.mmd

pm install docs/diagrams/app.xml
tap com.example
trace write --last --no-replies --skip "$bookkeeping" \
    --lanes 'zygote,activity,activity_task,*com.android.launcher*,*com.example*' docs/diagrams/cold-start.mmd
