# Runs a Perl program many times, each in a fork of this process, which has the modules loaded.
# Reads a JSON list of {arguments, folder, environment}, and prints one of {status, stdout, stderr}.
use strict;
use warnings;
use File::Temp qw(tempfile);
use JSON::PP;

my ($program) = @ARGV;
my $json  = JSON::PP->new->ascii;
my $calls = $json->decode(do { local $/; <STDIN> });

sub contents {
    my ($file) = @_;
    seek $file, 0, 0;
    local $/;
    return <$file> // '';
}

sub run_program {
    my ($call, $stdout, $stderr) = @_;
    open STDOUT, '>&', $stdout or die $!;
    open STDERR, '>&', $stderr or die $!;
    chdir $call->{folder} or die $!;
    %ENV  = (%ENV, %{ $call->{environment} });
    @ARGV = @{ $call->{arguments} };
    utf8::encode($_) for @ARGV;
    alarm 30;
    do $program;
    die $@ if $@;
    exit;
}

my @results;
for my $call (@$calls) {
    my ($stdout, $stderr) = (scalar tempfile(), scalar tempfile());
    my $child = fork // die $!;
    run_program($call, $stdout, $stderr) unless $child;
    waitpid $child, 0;
    my $signal = $? & 127;
    my $status = $signal ? -$signal : $? >> 8;
    push @results, { status => $status, stdout => contents($stdout), stderr => contents($stderr) };
}
print $json->encode(\@results);
