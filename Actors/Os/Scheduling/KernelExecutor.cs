using Akka.Configuration;
using Akka.Dispatch;

namespace AndroidActors.Actors.Os.Scheduling;

/// <summary>Puts an Akka dispatcher on the node's <see cref="WorkerPool"/>. Named in <c>akka.hocon</c>.</summary>
internal sealed class KernelExecutor(Config config, IDispatcherPrerequisites prerequisites)
    : ExecutorServiceConfigurator(config, prerequisites)
{
    public override ExecutorService Produce(string id) =>
        new Executor(id, Prerequisites.Settings.Setup.Get<Kernel>().Value.Workers, Config.GetBoolean("runs-first"));

    private sealed class Executor(string id, WorkerPool workers, bool system) : ExecutorService(id)
    {
        public override void Execute(IRunnable run) => workers.Run(run, system);

        /// <summary>The pool outlives its dispatchers, and ends with the kernel.</summary>
        public override void Shutdown()
        {
        }
    }
}
