# Reads a JSON list of Config::Scoped texts, and prints what each reads as, or null.
# With --code, each is "v = eval { CODE }" and goes straight to Perl, which is far quicker.
use strict;
use warnings;
use Config::Scoped;
use JSON::PP;
use Safe;
use Storable qw(dclone);

sub as_text {
    my ($value) = @_;
    return [ map { as_text($_) } @$value ] if ref $value eq 'ARRAY';
    return { map { as_text($_) } %$value } if ref $value eq 'HASH';
    return defined $value ? "$value" : undef;
}

my $json  = JSON::PP->new->ascii;
my $texts = $json->decode(do { local $/; <STDIN> });
local $SIG{__WARN__} = sub { };
my $safe = Safe->new;
$safe->permit(qw(sort sqrt time));
$safe->reval('$" = " "');    # A compartment starts without it.

# Even reading a slice can add elements in Perl, so each text gets fresh variables.
sub set_variables {
    ${ $safe->varglob('n') } = 3;
    ${ $safe->varglob('s') } = 'Text';
    @{ $safe->varglob('list') } = (10, 'b', 2.5);
    %{ $safe->varglob('map') }  = (k => 'v');
}

sub evaluate {
    my ($code) = $_[0] =~ /(\{.*\})/s;    # The module keeps the braces too.
    my $value = $safe->reval($code);
    return $@ ? undef : dclone({ _GLOBAL => { v => $value // '' } });
}

my @results;
for my $text (@$texts) {
    set_variables();
    my $values = @ARGV ? evaluate($text) : eval { Config::Scoped->new(safe => $safe)->parse(text => $text) };
    push @results, as_text($values);
}
print $json->encode(\@results);
