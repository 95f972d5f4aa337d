using System.Runtime.InteropServices;
using TrainSim.Simulator.Junctions;
using TrainSim.Simulator.Movements;

namespace TrainSim.Simulator.Deadlocks;

/// <summary>
/// Seeks an order of grants that gets every train out of a tangle. It follows the timetable, so one that has no
/// conflict is found at once. Where that leads to a circle of waits, it takes back the last grant to a train of that
/// circle, and lets the one that was kept waiting go first. Its effort is counted, so it can miss a way out, but never
/// invents one.
/// </summary>
internal sealed class LookAhead(Infrastructure infrastructure, Itineraries itineraries)
{
    /// <summary>
    /// The dead ends allowed: so many for each train, and so many more for each grant of the longest order found.
    /// </summary>
    private const int DeadEndsATrain = 20,
        DeadEndsAGrant = 4;

    private readonly GhostTrack track = new(infrastructure, itineraries);
    private readonly List<Ghost> ghosts = [];

    /// <summary>For each grant so far, whose it was, and all ghosts as they were before it.</summary>
    private readonly List<int> movers = [];
    private readonly List<Ghost> history = [];

    /// <summary>
    /// By ghost: the one that it waits for; and the one that waits for it, if it is in the circle found.
    /// </summary>
    private readonly List<int> waitsFor = [];
    private readonly List<int> keepsWaiting = [];

    /// <summary>By site: how it is set, two of the ghosts that hold it, and in which survey that was so.</summary>
    private readonly (long Setting, int One, int Other, long Survey)[] sites = new (long, int, int, long)[
        infrastructure.Locks.Sites.Count
    ];
    private long survey;

    /// <summary>
    /// Returns how many of a known order's last grants complete the one found; null if none is found.
    /// </summary>
    /// <param name="tangle">Its index.</param>
    /// <param name="trains">Those in it.</param>
    /// <param name="known">The order that got them out as they stood before.</param>
    /// <param name="order">Is filled with the beginning of the new one.</param>
    public int? FindWayOut(int tangle, List<Standing> trains, WayOut known, List<WayOutStep> order)
    {
        Start(tangle, trains);
        order.Clear();
        var longest = 0;
        for (var deadEnds = 0; deadEnds <= (DeadEndsATrain * trains.Count) + (DeadEndsAGrant * longest); )
        {
            var state = Fingerprint();
            if (known.StepsFrom(state) is { } rest)
            {
                return rest;
            }

            var next = Survey();
            if (FindCircle())
            {
                deadEnds++;
                if (!TakeBack(order))
                {
                    return null;
                }
            }
            else if (next == Ghost.None)
            {
                return 0;
            }
            else
            {
                order.Add(new(ghosts[next].Wants, state));
                Give(next);
                longest = Math.Max(longest, order.Count);
            }
        }

        return null;
    }

    /// <summary>
    /// Of where the ghosts are and what they hold, in any order. Two states share one by a chance of 2⁻⁶⁴.
    /// </summary>
    private ulong Fingerprint()
    {
        var sum = 0UL;
        foreach (ref var ghost in CollectionsMarshal.AsSpan(ghosts))
        {
            sum += ghost.IsOut ? 0 : ghost.Fingerprint;
        }

        return sum;
    }

    private void Start(int tangle, List<Standing> trains)
    {
        ghosts.Clear();
        movers.Clear();
        history.Clear();
        foreach (var train in trains)
        {
            ghosts.Add(GhostTrack.GhostOf(train, tangle));
        }

        CollectionsMarshal.SetCount(waitsFor, trains.Count);
        CollectionsMarshal.SetCount(keepsWaiting, trains.Count);
        track.SettleAll(CollectionsMarshal.AsSpan(ghosts));
    }

    private void Give(int mover)
    {
        var all = CollectionsMarshal.AsSpan(ghosts);
        history.AddRange(all);
        movers.Add(mover);
        track.Grant(all, mover);
        foreach (ref var ghost in all)
        {
            ghost.GivesWayTo = ghost.GivesWayTo == mover ? Ghost.None : ghost.GivesWayTo;
        }
    }

    /// <summary>Returns false if no grant brought the circle about.</summary>
    private bool TakeBack(List<WayOutStep> order)
    {
        var last = movers.Count - 1;
        while (last >= 0 && keepsWaiting[movers[last]] == Ghost.None)
        {
            last--;
        }

        if (last < 0 || keepsWaiting[movers[last]] == movers[last])
        {
            return false;
        }

        var all = CollectionsMarshal.AsSpan(ghosts);
        CollectionsMarshal.AsSpan(history).Slice(last * all.Length, all.Length).CopyTo(all);
        all[movers[last]].GivesWayTo = keepsWaiting[movers[last]];
        CollectionsMarshal.SetCount(history, last * all.Length);
        CollectionsMarshal.SetCount(movers, last);
        CollectionsMarshal.SetCount(order, last);
        return true;
    }

    /// <summary>
    /// Finds what each waits for, and returns the one that is first in the timetable of those that can go.
    /// </summary>
    private int Survey()
    {
        var all = CollectionsMarshal.AsSpan(ghosts);
        NoteHolders(all);
        var first = Ghost.None;
        for (var index = 0; index < all.Length; index++)
        {
            waitsFor[index] = all[index].IsOut ? Ghost.None : InTheWayOf(all, index);
            var canGo = !all[index].IsOut && waitsFor[index] == Ghost.None;
            if (canGo && (first == Ghost.None || all[index].WantsAt < all[first].WantsAt))
            {
                first = index;
            }
        }

        return first;
    }

    private void NoteHolders(Span<Ghost> all)
    {
        survey++;
        for (var index = 0; index < all.Length; index++)
        {
            ref var ghost = ref all[index];
            foreach (
                var passage in ghost.IsOut ? [] : ghost.Movement.Passages.AsSpan(ghost.FirstHeld..ghost.FirstUnlocked)
            )
            {
                ref var site = ref sites[passage.Site.Index];
                site = site.Survey == survey ? site with { Other = index } : (passage.Setting, index, index, survey);
            }
        }
    }

    private int InTheWayOf(Span<Ghost> all, int index)
    {
        ref var ghost = ref all[index];
        if (ghost.Leader != Ghost.None)
        {
            return ghost.Leader;
        }

        var wants = ghost.Wants;
        foreach (var passage in wants.Trip.Plan.Movement.Passages.AsSpan(wants.First..wants.End))
        {
            var site = sites[passage.Site.Index];
            var holder = site.One == index ? site.Other : site.One;
            var isOwn = wants.IsStart && holder == index;
            if (
                passage.Stay?.Tangle == ghost.Stay!.Tangle
                && site.Survey == survey
                && site.Setting != passage.Setting
                && !isOwn
            )
            {
                return holder;
            }
        }

        return ghost.GivesWayTo != Ghost.None && !all[ghost.GivesWayTo].IsOut ? ghost.GivesWayTo : Oncoming(all, index);
    }

    /// <summary>
    /// A ghost further on that this one would meet head-on if it had what it wants. To find that out by trial would
    /// take a dead end for every section between them.
    /// </summary>
    private int Oncoming(Span<Ghost> all, int index)
    {
        var wants = all[index].Wants;
        var own = wants.Trip.Plan.Movement.Passages;
        for (var ahead = wants.End; ahead < own.Length && !own[ahead].IsOverrun; ahead++)
        {
            var site = sites[own[ahead].Site.Index];
            if (
                own[ahead].Site.HasPoints
                || site.Survey != survey
                || site.Setting == own[ahead].Setting
                || site.One == index
            )
            {
                continue;
            }

            if (Meets(own, ahead, all[site.One]) < wants.End)
            {
                return site.One;
            }

            if (site.Other != index && Meets(own, ahead, all[site.Other]) < wants.End)
            {
                return site.Other;
            }
        }

        return Ghost.None;
    }

    /// <summary>
    /// The index of the first passage from which a way has no place to pass a ghost that holds a later one.
    /// </summary>
    private static int Meets(Passage[] own, int held, in Ghost other)
    {
        var theirs = other.Movement.Passages;
        var index = other.FirstHeld;
        while (theirs[index].Site != own[held].Site)
        {
            index++;
        }

        return theirs[index].IsOverrun ? held : CommonTrack.Behind(own, held, theirs, index).Own;
    }

    /// <summary>Each waits for one other at most, so a walk along the waits ends or comes round.</summary>
    private bool FindCircle()
    {
        // Until a circle is found, the list holds for each ghost the first one whose walk came by.
        var walked = CollectionsMarshal.AsSpan(keepsWaiting);
        walked.Fill(Ghost.None);
        for (var first = 0; first < walked.Length; first++)
        {
            var ghost = first;
            while (ghost != Ghost.None && walked[ghost] == Ghost.None)
            {
                walked[ghost] = first;
                ghost = waitsFor[ghost];
            }

            if (ghost != Ghost.None && walked[ghost] == first)
            {
                NoteCircleThrough(ghost);
                return true;
            }
        }

        return false;
    }

    private void NoteCircleThrough(int first)
    {
        CollectionsMarshal.AsSpan(keepsWaiting).Fill(Ghost.None);
        for (var ghost = first; keepsWaiting[waitsFor[ghost]] == Ghost.None; ghost = waitsFor[ghost])
        {
            keepsWaiting[waitsFor[ghost]] = ghost;
        }
    }
}
