using System.Runtime.InteropServices;
using TrainSim.Simulator.Track;

namespace TrainSim.Simulator.Safety;

/// <summary>The trains' claims on the physical track at one instant, and the pairs that conflict.</summary>
internal sealed class ClaimMap(Network network)
{
    /// <summary>By the edge's index, highest first.</summary>
    private readonly List<Claim>[] edges = [.. network.Edges.Select(_ => new List<Claim>())];

    private readonly List<int> claimed = new(64);

    public void Clear()
    {
        foreach (var edge in claimed)
        {
            edges[edge].Clear();
        }

        claimed.Clear();
    }

    /// <summary>Claims a part of a track for a train. Places are along the track, m.</summary>
    public void Add(int train, RunningTrack track, double tail, double head, double stop)
    {
        var edge = edges[track.Edge.Index];
        if (edge.Count == 0)
        {
            claimed.Add(track.Edge.Index);
        }

        Claim claim = new(train, IsAgainstEdge: false, tail, stop, head);
        claim = track.IsAgainstEdge ? claim.Mirrored(track.Length) : claim;

        // Trains mostly entered in the order in which they run, so this seldom takes a step.
        edge.Add(default);
        var claims = CollectionsMarshal.AsSpan(edge);
        var place = claims.Length - 1;
        for (; place > 0 && claims[place - 1].High < claim.High; place--)
        {
            claims[place] = claims[place - 1];
        }

        claims[place] = claim;
    }

    public void FindHazards(List<Hazard> found)
    {
        foreach (var edge in claimed)
        {
            var claims = CollectionsMarshal.AsSpan(edges[edge]);
            for (var i = 0; i < claims.Length; i++)
            {
                for (var j = i + 1; j < claims.Length && claims[j].High > claims[i].Low; j++)
                {
                    Compare(claims[i], claims[j], network.Edges[edge].Length, found);
                }
            }
        }
    }

    private static void Compare(in Claim one, in Claim other, double length, List<Hazard> found)
    {
        // On a ring a train can see its own tail.
        if (one.Train == other.Train)
        {
            return;
        }

        if (one.IsAgainstEdge != other.IsAgainstEdge)
        {
            if (one.Overlaps(other, length))
            {
                found.Add(new(one.Train, other.Train, HazardKind.HeadOn));
            }
        }
        else if (other.RunsInto(one, length))
        {
            found.Add(new(other.Train, one.Train, HazardKind.RearEnd));
        }
        else if (one.RunsInto(other, length))
        {
            found.Add(new(one.Train, other.Train, HazardKind.RearEnd));
        }
    }
}
