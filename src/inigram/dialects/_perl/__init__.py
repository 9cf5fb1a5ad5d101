"""Perl's expressions and strings, evaluated without Perl and without reaching the host."""
