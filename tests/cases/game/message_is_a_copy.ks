local items is list(1).
core:connection:sendmessage(items).
items:add(2).
print core:messages:length + " " + core:messages:peek:content:length + " " + (core:messages:pop:sender = ship).
core:messages:push("again").
core:messages:clear().
print core:messages:empty.
core:connection:sendmessage({ return 1. }).
//> 1 1 True
//> True
//! runtime main.ks:8
