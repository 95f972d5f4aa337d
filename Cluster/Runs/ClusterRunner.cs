using System.Text;
using Temporalio.Api.Enums.V1;
using Temporalio.Client;
using Temporalio.Exceptions;
using TrainSim.Reports.Results;
using TrainSim.Studies.Grids;
using TrainSim.Studies.Runs;

namespace TrainSim.Cluster.Runs;

/// <summary>Submits a study's runs to the server, all at once, and collects their results. If this process is killed they go on without it.</summary>
internal sealed class ClusterRunner(Server server, Crew here, Action<string> notify) : IRunner
{
    private static readonly RpcOptions Brief = new() { Timeout = TimeSpan.FromSeconds(5), Retry = false };

    public Crew Here => here;

    public void Run(CheckedGrid grid, IReadOnlyList<int> runs, Action<int, RunSummary> keep, IReadOnlyList<Action> chores)
    {
        if (runs.Count == 0)
        {
            here.ForEach(chores, chore => chore());
            return;
        }

        server.Use(client => RunAsync(client, grid, runs, keep, chores), here.Cancellation);
    }

    /// <summary>Best effort: what cannot be ended now ends by its time-out.</summary>
    private static async Task EndAsync(ITemporalClient client, IEnumerable<string> workflows)
    {
        foreach (var id in workflows)
        {
            try
            {
                await client.GetWorkflowHandle(id).TerminateAsync("The study is over.", new() { Rpc = Brief });
            }
            catch (RpcException error) when (error.Code == RpcException.StatusCode.NotFound)
            {
                // It has ended already.
            }
            catch (Exception error) when (error is RpcException or RpcTimeoutOrCanceledException)
            {
                return;
            }
        }
    }

    private async Task RunAsync(ITemporalClient client, CheckedGrid grid, IReadOnlyList<int> runs, Action<int, RunSummary> keep, IReadOnlyList<Action> chores)
    {
        await RollCall.TakeAsync(client, server, notify, here.Cancellation);
        var consignment = await new Depot(client).StoreAsync(PackedGrid.Pack(grid), here.Cancellation);
        Queue<Batch> open = new(Batch.Of(consignment, grid.Grid.Count, runs));
        try
        {
            foreach (var batch in open)
            {
                await SubmitAsync(client, batch);
            }

            here.ForEach(chores, chore => chore());
            for (; open.TryPeek(out var batch); open.Dequeue())
            {
                batch.Runs.Zip(await CollectAsync(client, batch)).ToList().ForEach(each => keep(each.First, each.Second));
            }
        }
        finally
        {
            await EndAsync(client, open.Select(IdOf).Concat(consignment.Ids()));
        }
    }

    /// <summary>The same runs of the same study on the same build have the same id, and the server refuses a second workflow of one id. So no run is done twice.</summary>
    private string IdOf(Batch batch) => $"trainsim-runs-{batch.Runs[0]}-{Depot.Hash(Encoding.UTF8.GetBytes($"{server.RunQueue} {batch.Grid.Hash} {string.Join(' ', batch.Runs)}"))}";

    private async Task SubmitAsync(ITemporalClient client, Batch batch)
    {
        try
        {
            await client.StartWorkflowAsync((BatchWorkflow workflow) => workflow.RunAsync(batch), new(IdOf(batch), server.RunQueue)
            {
                IdConflictPolicy = WorkflowIdConflictPolicy.UseExisting,
                IdReusePolicy = WorkflowIdReusePolicy.AllowDuplicateFailedOnly,
                ExecutionTimeout = Depot.LongestStudy,
                Rpc = new() { CancellationToken = here.Cancellation },
            });
        }
        catch (WorkflowAlreadyStartedException)
        {
            // It has completed, and its results are there to collect.
        }
    }

    private async Task<RunSummary[]> CollectAsync(ITemporalClient client, Batch batch)
    {
        try
        {
            return await client.GetWorkflowHandle(IdOf(batch)).GetResultAsync<RunSummary[]>(rpcOptions: new() { CancellationToken = here.Cancellation });
        }
        catch (WorkflowFailedException error)
        {
            throw new StudyException($"the workflow {IdOf(batch)} did not finish: {error.GetBaseException().Message.TrimEnd('.')}. The same command tries it again");
        }
    }
}
