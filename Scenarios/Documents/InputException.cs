namespace TrainSim.Scenarios.Documents;

/// <summary>A user's mistake. Each problem names its place and cause, and is shown as it is, with no stack trace.</summary>
internal sealed class InputException(IReadOnlyList<string> problems) : Exception(string.Join('\n', problems))
{
    public InputException(string problem)
        : this([problem])
    {
    }

    public IReadOnlyList<string> Problems { get; } = problems;
}
