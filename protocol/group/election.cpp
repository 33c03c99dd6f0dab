#include "protocol/group/election.h"

#include "protocol/schema/peer.pb.h"

namespace throng {
namespace {

/// Candidates of a worse rank than this all wait alike, so that a few dead ones cost little time.
constexpr int kStaggeredRanks = 3;
constexpr Duration kOfferLifetime = 1s;

}  // namespace

void Election::open(std::optional<PeerId> fallen) {
    std::vector<PeerId> candidates = replica_.voter_ids();
    std::erase_if(candidates, [&](PeerId peer) { return peer == fallen; });
    const std::vector<PeerId> order = replica_.host.rank(candidates);
    const auto rank = std::find(order.begin(), order.end(), replica_.self) - order.begin();
    const Duration turn = round_time() * 3 / 2;
    campaign_.reset();
    // One that has stepped down because it hears nobody would be waited for in vain.
    yielded_to_ = {fallen.value_or(replica_.self)};
    failures_ = 0;
    our_turn_ = replica_.runtime.now() + turn * std::min<int64_t>(rank, kStaggeredRanks) +
                (rank >= kStaggeredRanks ? random_wait(2 * turn) : 0s);
    // Trial votes that nobody has asked for yet save the candidate most of a round trip.
    for (const PeerId peer : candidates) {
        if (peer != replica_.self && fallen) {
            send_vote(peer, true, replica_.epoch, true);
        }
    }
}

void Election::close() {
    our_turn_.reset();
    campaign_.reset();
    offers_.clear();
    shared_.clear();
}

void Election::stand_now() {
    if (replica_.may_stand()) {
        stand(false);
    }
}

void Election::tick() {
    const TimePoint now = replica_.runtime.now();
    // Of two who have split the votes, the one with precedence tries again at once.
    if (campaign_ && campaign_->has_rival && now >= campaign_->deadline &&
        campaign_->epoch == replica_.epoch && failures_++ == 0) {
        stand(false);
    }
    if (campaign_ && (now >= campaign_->deadline || campaign_->epoch != replica_.epoch)) {
        campaign_.reset();
        // The more often votes have split, the more the next candidacies must be spread out.
        failures_ = std::min(failures_ + 1, replica_.voters().size());
        our_turn_ = now + random_wait(3 * round_time() * failures_);
    }
    if (campaign_) {
        canvass();
    } else if (our_turn_ && now >= *our_turn_ && replica_.may_stand()) {
        stand(true);
    }
}

void Election::receive(PeerId from, Epoch epoch, const wire::Candidacy& candidacy, bool content) {
    const LogEntry& last = replica_.chain.last();
    const auto theirs = std::pair(candidacy.last_epoch(), candidacy.last_index());
    const auto ours = std::pair(last.epoch, last.index);
    const bool free = candidacy.trial()
                          ? !content
                          : last_vote_.first < epoch || last_vote_ == std::pair(epoch, from);
    const bool has_precedence = theirs > ours || (theirs == ours && from < replica_.self);
    if (!candidacy.trial() && campaign_ && !campaign_->trial && campaign_->epoch == epoch &&
        !has_precedence && !std::exchange(campaign_->has_rival, true)) {
        campaign_->deadline = replica_.runtime.now() + round_time();
    }
    if (!free) {
        return;
    }
    if (theirs < ours) {
        // A real candidacy has had a majority's trial votes. A trial may well need ours.
        if (!candidacy.trial() && std::exchange(made_way_in_, epoch) < epoch) {
            make_way();
        } else if (candidacy.trial() && our_turn_ && yielded_to_.size() == 1 && failures_ == 0) {
            our_turn_ = std::min(*our_turn_, replica_.runtime.now() + wait_for_stale_candidate());
            // Out of turn, only a trial of our own keeps the votes from splitting.
            offers_.clear();
        }
        return;
    }
    if (!candidacy.trial() && last_vote_.first < epoch) {
        last_vote_ = {epoch, from};
        make_way();
    } else if (candidacy.trial()) {
        // Only once for each, or a candidate that cannot win could keep everyone else waiting.
        const bool outranked = !campaign_ || (campaign_->trial && has_precedence);
        if (outranked && yielded_to_.insert(from).second) {
            make_way();
        }
    }
    send_vote(from, candidacy.trial(), epoch, false);
}

void Election::send_vote(PeerId to, bool trial, Epoch epoch, bool unasked) const {
    const LogEntry& last = replica_.chain.last();
    wire::LogMessage message;
    message.mutable_vote()->set_trial(trial);
    message.mutable_vote()->set_unasked(unasked);
    message.mutable_vote()->set_candidate_epoch(epoch);
    message.mutable_vote()->set_last_epoch(last.epoch);
    message.mutable_vote()->set_last_index(last.index);
    replica_.send(to, Channel::Control, message);
}

void Election::receive(PeerId from, const wire::Vote& vote) {
    const LogChain& chain = replica_.chain;
    const LogIndex last = vote.last_index();
    if (vote.candidate_epoch() != replica_.epoch ||
        (vote.unasked() &&
         std::pair(vote.last_epoch(), last) > std::pair(chain.last().epoch, chain.last().index))) {
        return;
    }
    if (last >= chain.first().index && last <= chain.last().index &&
        chain.at(last).epoch == vote.last_epoch()) {
        shared_[from] = last;
    }
    if (vote.unasked()) {
        offers_[from] = replica_.runtime.now();
    }
    if (campaign_ && campaign_->trial == vote.trial() && campaign_->epoch == replica_.epoch) {
        campaign_->backers.insert(from);
        count_votes();
    }
}

Duration Election::round_time() const {
    std::vector<Duration> round_trips;
    for (const PeerId peer : replica_.voter_ids()) {
        round_trips.push_back(peer == replica_.self ? 0s : replica_.quality_to(peer).round_trip);
    }
    std::sort(round_trips.begin(), round_trips.end());
    return 30ms + (round_trips.empty() ? 0s : round_trips[round_trips.size() / 2]);
}

Duration Election::random_wait(Duration most) const {
    return Duration(replica_.runtime.random_number() % (most.count() + 1));
}

// Among few voters, one that will not back a candidate is often the one that it lacks.
Duration Election::wait_for_stale_candidate() const {
    const size_t spare = replica_.voters().size() - replica_.votes_needed();
    return spare <= 1 ? 0s : round_time() + random_wait(round_time());
}

void Election::make_way() {
    campaign_.reset();
    our_turn_ = replica_.runtime.now() + 2 * round_time() + random_wait(2 * round_time());
}

void Election::stand(bool trial) {
    if (!trial) {
        callbacks_.enter_epoch(replica_.epoch + 1);
        last_vote_ = {replica_.epoch, replica_.self};
    }
    const TimePoint now = replica_.runtime.now();
    campaign_ = {trial, replica_.epoch, {replica_.self}, now + 3 * round_time() + 100ms, now};
    for (const auto& [peer, offered] : std::exchange(offers_, {})) {
        if (trial && now - offered < kOfferLifetime) {
            campaign_->backers.insert(peer);
        }
    }
    canvass();
    count_votes();
}

void Election::canvass() {
    const TimePoint now = replica_.runtime.now();
    if (now < campaign_->next_ask) {
        return;
    }
    const bool is_first = !std::exchange(campaign_->has_asked, true);
    campaign_->next_ask = now + round_time() / 2;
    wire::LogMessage message;
    message.mutable_candidacy()->set_trial(campaign_->trial);
    message.mutable_candidacy()->set_last_epoch(replica_.chain.last().epoch);
    message.mutable_candidacy()->set_last_index(replica_.chain.last().index);
    std::set<PeerId> electorate;
    for (const auto voters :
         {std::span<const Voter>(replica_.voters()), replica_.former_voters()}) {
        for (const Voter& voter : voters) {
            electorate.insert(voter.peer);
        }
    }
    for (const PeerId peer : electorate) {
        // The first is also for backers, who make way when they get it.
        if (peer != replica_.self && (is_first || !campaign_->backers.contains(peer))) {
            replica_.send(peer, Channel::Control, message, {.slot = wire::LogMessage::kCandidacy});
        }
    }
}

void Election::count_votes() {
    const auto votes_of = [this](std::span<const Voter> voters) -> size_t {
        return std::count_if(voters.begin(), voters.end(), [this](const Voter& voter) {
            return campaign_->backers.contains(voter.peer);
        });
    };
    // A winner that could not commit would only hide the stall from the server.
    const auto former = replica_.former_voters();
    if (votes_of(replica_.voters()) < replica_.votes_needed() ||
        (!former.empty() && 2 * votes_of(former) <= former.size())) {
        return;
    }
    if (campaign_->trial) {
        stand(false);
    } else {
        const auto shared = std::exchange(shared_, {});
        close();
        callbacks_.on_won(shared);
    }
}

}  // namespace throng
