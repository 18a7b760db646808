"""Tools for warning of figures that are possible but implausible, such as kW typed for MW."""
