#include "tools/load/trader.h"

#include "protocol/schema/social.pb.h"

namespace throng {
namespace {

// Just under what the server allows.
constexpr Duration kOfferInterval = 600ms;
constexpr Duration kMatchInterval = 1100ms;
constexpr Duration kLongestMatch = 6s;

void draw_goods(const AccountRecord& owned, Random& random, wire::Goods& goods) {
    goods.set_money(random.below(owned.money + 1));
    for (const auto& [kind, count] : owned.items) {
        if (random.chance(0.4)) {
            wire::Item& item = *goods.add_items();
            item.set_kind(kind);
            item.set_count(1 + random.below(count));
        }
    }
}

}  // namespace

Trader::Trader(Runtime& runtime, std::unique_ptr<Endpoint> endpoint, const LoginDetails& login,
               Market& market)
    : runtime_(runtime),
      market_(market),
      name_(login.name),
      server_(login.server_addresses.front()),
      endpoint_(std::move(endpoint)),
      participant_(runtime, *endpoint_, login, {}, *this),
      random_(runtime.random_number()),
      timer_(runtime, [this] { act(); }) {
    market_.traders.push_back(this);
    timer_.repeat(20ms);
}

void Trader::go_to(const Address& server) {
    server_ = server;
    participant_.link().move_to({server});
}

void Trader::on_social_event(const wire::SocialEvent& event) {
    if (event.has_trade()) {
        answers_ += event.trade().refusal().empty() ? 1 : 0;
        market_.receipts.trades[event.trade().id()] |= event.trade().refusal().empty();
    } else if (event.has_offer() && event.offer().to() == name_) {
        wire::SocialRequest request;
        request.set_accept_offer(event.offer().id());
        if (participant_.ask(request)) {
            market_.on_write(*this);
        }
    }
}

void Trader::on_group(Group& group, const MatchSettings& /*settings*/) {
    market_.receipts.seats.emplace(participant_.account(), group.roster().match());
    leave_match_ = runtime_.now() + kLongestMatch;
    has_signed_ = false;
}

void Trader::on_result_status(MatchId match, bool recorded) {
    if (recorded) {
        ++answers_;
        market_.receipts.results.emplace(participant_.account(), match);
    }
    if (participant_.group() != nullptr && participant_.group()->roster().match() == match) {
        leave_match_ = runtime_.now();
    }
}

void Trader::act() {
    const TimePoint now = runtime_.now();
    if (const Group* group = participant_.group()) {
        play(*group);
    } else if (now >= next_match_) {
        next_match_ = now + kMatchInterval;
        participant_.set_queued(true);
    }
    if (now >= next_offer_ && participant_.logged_in()) {
        next_offer_ = now + random_.between(kOfferInterval, 3 * kOfferInterval / 2);
        make_offer();
    }
}

void Trader::play(const Group& group) {
    if (runtime_.now() >= leave_match_) {
        participant_.leave_group();
    } else if (space() == Space::Action && !std::exchange(has_signed_, true)) {
        const auto red = static_cast<uint32_t>(raw(group.roster().match()) % 3);
        participant_.report({.score = {red, 1}, .points = {{Seat{0}, 10 * red}, {Seat{1}, 10}}});
        market_.on_write(*this);
    }
}

// What it asks for is what the other had a moment ago, so some offers race with other trades.
void Trader::make_offer() {
    std::vector<Trader*> others = market_.traders;
    std::erase_if(
        others, [this](const Trader* other) { return other == this || other->server_ != server_; });
    if (others.empty()) {
        return;
    }
    const Trader& other = *others[random_.below(others.size())];
    wire::SocialRequest request;
    wire::Offer& offer = *request.mutable_offer();
    offer.set_to(other.name_);
    draw_goods(participant_.record(), random_, *offer.mutable_gives());
    draw_goods(other.participant_.record(), random_, *offer.mutable_takes());
    std::ignore = participant_.ask(request);
}

}  // namespace throng
