"""The bijections that come with holobij."""
