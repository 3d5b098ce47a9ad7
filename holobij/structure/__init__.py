"""Classes as frozen data, and a pass over that data for each job. Nothing here knows a tree."""
