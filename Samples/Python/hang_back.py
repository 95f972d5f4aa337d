"""A controller for TrainSim. Behind a train that is late and slow, it spreads the gap over five minutes.

    trainsim compare --controller "python3 Samples/Python/hang_back.py"

Each line of standard input is one cycle, and gets one line in answer. Anything else belongs on standard error.
"""
import json
import sys


def is_holding_up(leader, time):
    due = leader["scheduledDeparture"] + 30 if leader["atStop"] else leader["scheduledArrival"]
    return leader["speed"] < 10 and time > due


def wishes(cycle):
    trains = {train["trip"]: train for train in cycle["trains"]}
    for train in cycle["trains"]:
        ahead = train["ahead"]
        if ahead and is_holding_up(trains[ahead["trip"]], cycle["time"]):
            yield {"trip": train["trip"], "speed": ahead["speed"] + max(1, ahead["gap"] / 300), "braking": 0.4}


for line in sys.stdin:
    print(json.dumps({"wishes": list(wishes(json.loads(line)))}), flush=True)
