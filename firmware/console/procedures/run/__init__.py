"""What goes on each second while sampling: setting the flow, and watching for faults."""
