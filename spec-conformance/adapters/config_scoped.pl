#!/usr/bin/perl
# Config::Scoped, behind the runner's protocol. It reads the scoped dialect.
use strict;
use warnings;
use Config::Scoped;
use JSON::PP;
use Safe;

my (undef, $file, $options_json) = @ARGV;
my $options = decode_json($options_json);

my $safe = Safe->new;
while (my ($name, $value) = each %{ $options->{variables} // {} }) {
    *{ $safe->varglob($name) } = ref $value ? $value : \$value;
}

sub switch { $_[0] ? 'on' : 'off' }
my $given    = $options->{warnings} // 1;
my $warnings = ref $given eq 'HASH' ? { map { $_ => switch($given->{$_}) } keys %$given } : switch($given);

my $values = Config::Scoped->new(
    file     => $file,
    lc       => $options->{lowercase} ? 1 : 0,
    safe     => $safe,
    warnings => $warnings,
)->parse;

# The module hands back the file's bytes, which are UTF-8.
sub decoded {
    my ($value) = @_;
    return [ map { decoded($_) } @$value ] if ref $value eq 'ARRAY';
    return { map { decoded($_) } %$value } if ref $value eq 'HASH';
    my $copy = $value;
    utf8::decode($value) if defined $copy && $copy =~ /[\x80-\xff]/;
    return $value;
}
print JSON::PP->new->ascii->canonical->encode(decoded($values)), "\n";
