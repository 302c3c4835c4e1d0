"""The sandbox: embedded servers, an invented market, a movable clock and the replay."""
