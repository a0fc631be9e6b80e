// A declaration in an unbraced body may not run.
{ local never is false. local x is 1. { if never local x is "s". print x - 1. } }
{ local n is 1. { if n = 1 local n is 2. else local n is "s". print n. } }
{ local s is "s". { if false local s is 1. set s to list(). print s. } for item in s print item. }
{ local one is { parameter a. }. { if false local one is { }. one(1). } }
global wide is 1.
{ if false local wide is "s". print wide - 1. }
{ if false local ship is 1. print ship:name. }

// What one pass of an unbraced loop declares, the next can read.
{ local k is 0. until k > 1 if defined seen set k to seen. else local seen is 2. }
for i in range(2) if i = 1 print kept. else local kept is i.
from { local j is 0. } until j > 1 step { local last is j. set j to j + 1. } do { if j > 0 print last. }

// Variables and callables are two namespaces.
{ local function f { return 1. } { local f is 3. print f() + f. } }
{ local function g { return 1. } { local g is "s". print g - 1. } }
{ local h is "s". { local function h { return 1. } print h - 1. } }
{ local p is 1. { local lock p to "s". unlock p. print p - 1. } }
function twice { parameter a. return 2 * a. }
{ local twice is 1. print twice. } //~ argument-count: takes 1 argument

// UNSET uncovers the outer variable.
{ local y is 1. { local y is 2. unset y. print y. } }
{ local z is 1. { local z is "s". unset z. print z - 1. } }

// A function may run before the declarations around it.
{ local w is 1. { early(). local w is 2. function early { print w. } } }

// Parentheses do not hide an assignment.
{ local t is "s". set (t) to 1. print t - 1. }

// What is sure is still reported.
{ local u is 1. { local u is 2. print u. } } //~ unused-local: `u`
{ local m is 1. print m. { local m is "s". print m - 1. } } //~ type-mismatch: String
{ print late. local late is 1. print late. } //~ unknown-name: at this place
