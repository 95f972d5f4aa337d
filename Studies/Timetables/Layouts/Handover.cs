namespace TrainSim.Studies.Timetables.Layouts;

/// <summary>A place passes from one train to the next.</summary>
/// <param name="Frees">When the first has done with it.</param>
/// <param name="IsStoodOn">Whether that one ends its run on it, and so keeps it for as long as it stays.</param>
/// <param name="Needs">When the second must have it.</param>
/// <param name="Setting">The time that points take in between, s.</param>
internal readonly record struct Handover(Instant Frees, bool IsStoodOn, Instant Needs, double Setting = 0);

/// <summary>A place that the trains of two ways contend for, and what it takes for either to go first.</summary>
internal sealed record Contention(Handover[] OneFirst, Handover[] OtherFirst, string Place);
