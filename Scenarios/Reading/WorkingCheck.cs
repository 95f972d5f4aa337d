using TrainSim.Scenarios.Documents;
using TrainSim.Simulator.Setup;
using TrainSim.Simulator.Workings;

namespace TrainSim.Scenarios.Reading;

/// <summary>
/// Refuses a timetable that cannot be worked on its track, at the field that is most likely at fault.
/// </summary>
internal static class WorkingCheck
{
    /// <param name="scenario">The scenario.</param>
    /// <param name="root">Its document.</param>
    /// <param name="excuse">If given, it takes the refusal, which is then not thrown.</param>
    public static void Require(Scenario scenario, Field root, Action<InputException>? excuse)
    {
        try
        {
            _ = scenario.NeedsWorkings ? new OperatingPlan(scenario) : null;
        }
        catch (UnworkableException error)
        {
            var refusal = FieldAtFault(error, root).Error(error.Message);
            if (excuse is null)
            {
                throw refusal;
            }

            excuse(refusal);
        }
    }

    private static Field FieldAtFault(UnworkableException error, Field root)
    {
        var services = root["services"].Items;
        if (error.Turnback is { } turnback)
        {
            return root["operations"]["turnbacks"].Items.First(item => item["station"].Text == turnback.Station);
        }

        if (error.Trip is { } trip)
        {
            return services.SelectMany(service => service.ItemsOf("trips")).First(item => item["id"].Text == trip.Id)[
                "vehicle"
            ];
        }

        return services.First(service => service["id"].Text == error.Service!.Id)["stops"];
    }
}
