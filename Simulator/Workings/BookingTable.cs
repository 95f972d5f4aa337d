namespace TrainSim.Simulator.Workings;

/// <summary>Bookings by place and time, so that a trip is compared only with those around it.</summary>
internal sealed class BookingTable
{
    /// <summary>The time that one list covers, s.</summary>
    private const double Period = 600;

    private readonly Dictionary<(object Place, long Period), List<Booking>> lists = [];

    public void Add(IEnumerable<Booking> bookings)
    {
        foreach (var booking in bookings)
        {
            foreach (var key in KeysOf(booking))
            {
                lists.TryAdd(key, []);
                lists[key].Add(booking);
            }
        }
    }

    public void Remove(IEnumerable<Booking> bookings)
    {
        foreach (var booking in bookings)
        {
            foreach (var key in KeysOf(booking))
            {
                lists[key].Remove(booking);
            }
        }
    }

    /// <summary>A pair that shares several periods counts in the first.</summary>
    public IEnumerable<Clash> ClashesWith(IEnumerable<Booking> bookings) =>
        from booking in bookings
        from key in KeysOf(booking)
        from other in lists.GetValueOrDefault(key) ?? []
        where PeriodOf(Math.Max(booking.From, other.From)) == key.Period
        let duration = booking.ClashWith(other)
        where duration > 0
        select new Clash(booking, other, duration);

    private static long PeriodOf(double time) => (long)Math.Floor(time / Period);

    private static IEnumerable<(object Place, long Period)> KeysOf(Booking booking)
    {
        for (var period = PeriodOf(booking.From); period <= PeriodOf(booking.Until); period++)
        {
            yield return (booking.Place, period);
        }
    }
}
