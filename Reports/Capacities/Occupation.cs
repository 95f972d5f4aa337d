namespace TrainSim.Reports.Capacities;

/// <summary>What a train does while it keeps others from a place.</summary>
internal enum Activity
{
    /// <summary>The place is locked for it, or within its safe distance, and it has not got there yet.</summary>
    Approach,

    /// <summary>Over points, a single line or plain track, until its tail is clear.</summary>
    Running,
    Stand,
    Leaving,
    RouteSetting,
}

/// <summary>Seconds of the run.</summary>
internal sealed record Spell(Activity Activity, double From, double Until);

/// <summary>One trip's use of a platform, a crossover or a single line.</summary>
internal sealed record Holding(string Place, string Trip, IReadOnlyList<Spell> Spells)
{
    public double From => Spells[0].From;

    public double Until => Spells[^1].Until;

    public double Duration => Spells.Sum(spell => spell.Until - spell.From);
}

/// <summary>The holdings of a few headways in the middle of a run, when it has settled. Seconds.</summary>
internal sealed class Occupation
{
    public Occupation(IEnumerable<Holding> holdings, double headway)
    {
        var all = holdings.Where(holding => holding.Spells.Count > 0).ToList();
        var starts = all.Select(holding => holding.From).Order().ToList();

        // Six headways are a whole number of turns of one, two or three platforms.
        From = starts[starts.Count / 2] - (3 * headway);
        Until = From + (6 * headway);
        Places = all.Where(holding => holding.From < Until && holding.Until > From).ToLookup(holding => holding.Place);
    }

    public double From { get; }

    public double Until { get; }

    public ILookup<string, Holding> Places { get; }

    public string Busiest => Places.MaxBy(place => Share(place.Key))!.Key;

    public static string NameOf(Activity activity) =>
        activity switch
        {
            Activity.Approach => "approach",
            Activity.Running => "running through",
            Activity.Stand => "stand",
            Activity.Leaving => "leaving",
            _ => "route setting",
        };

    /// <summary>The part of the time for which a place is taken. Trains that hold it together count once.</summary>
    public double Share(string place)
    {
        var taken = 0.0;
        var counted = From;
        foreach (var holding in Places[place].OrderBy(holding => holding.From))
        {
            var until = Math.Min(Until, holding.Until);
            taken += Math.Max(0, until - Math.Max(counted, holding.From));
            counted = Math.Max(counted, until);
        }

        return taken / (Until - From);
    }

    /// <summary>The mean time that a train which uses a place spends on an activity there.</summary>
    public double Mean(string place, Activity activity)
    {
        var begun = Places[place].Where(holding => holding.From >= From).DefaultIfEmpty(Places[place].First());
        return begun.Average(holding =>
            holding.Spells.Where(spell => spell.Activity == activity).Sum(spell => spell.Until - spell.From)
        );
    }
}
