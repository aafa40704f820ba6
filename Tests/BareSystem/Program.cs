// The yardstick for the command's start-up.
await Akka.Actor.ActorSystem.Create("bare", "akka { loglevel = OFF, stdout-loglevel = OFF }").Terminate();
