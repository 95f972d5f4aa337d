namespace TrainSim.Controllers.Pacing;

/// <summary>The outlook that <c>interference</c> keeps of every train. Others in its chain may borrow it.</summary>
internal sealed class PacedOutlook : Outlook;
