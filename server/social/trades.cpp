#include "server/social/trades.h"

#include "protocol/lobby/limits.h"
#include "shared/log.h"

namespace throng {
namespace {

constexpr Duration kOfferLifetime = 2min;

}  // namespace

Result<void> Trades::offer(const Client& client, wire::Offer offer) {
    const auto other = services_.find_other(client, offer.to());
    THRONG_TRY(other);
    THRONG_TRY(check_goods(offer.gives()));
    THRONG_TRY(check_goods(offer.takes()));
    if (offer.gives().ByteSizeLong() + offer.takes().ByteSizeLong() == 0) {
        return bad_input("an offer must give or take something");
    }
    if (const std::string lacking = lack_of(offer.gives(), client.record); !lacking.empty()) {
        return bad_input("you have too little {}", lacking);
    }
    leave(client);
    offer.set_id(services_.runtime.random_number());
    offer.set_from(client.name);
    offer.set_to((*other)->name);
    wire::SocialEvent event;
    *event.mutable_offer() = offer;
    client.tell(event);
    if (!(*other)->muted.contains(client.account)) {
        (*other)->tell(event);
    }
    offer_of_[client.account] = offer.id();
    open_[offer.id()] = {offer, client.account, (*other)->account, services_.runtime.now()};
    return {};
}

Result<void> Trades::accept(const Client& client, uint64_t id) {
    const auto found = open_.find(id);
    if (found == open_.end() || found->second.to != client.account) {
        return bad_input("there is no such offer to you; it may have been withdrawn");
    }
    const Open open = found->second;
    if (services_.runtime.now() - open.made > kOfferLifetime) {
        withdraw(id, "the offer has expired");
        return {};
    }
    if (storing_.contains(open.from) || storing_.contains(open.to)) {
        return failure("an earlier trade is still being stored; try again shortly");
    }
    open_.erase(found);
    offer_of_.erase(open.from);
    storing_.insert({open.from, open.to});
    wire::MasterRequest request;
    wire::Trade& trade = *request.mutable_trade();
    trade.set_id(id);
    *trade.mutable_first()->mutable_lease() = services_.find_online(open.from)->lease;
    *trade.mutable_first()->mutable_gives() = open.offer.gives();
    *trade.mutable_second()->mutable_lease() = client.lease;
    *trade.mutable_second()->mutable_gives() = open.offer.takes();
    if (!services_.account_lease.trouble().empty()) {
        client.notify(
            "the server cannot store anything at present; the trade is decided once it can");
    }
    services_.account_lease.insist(request, [this, open](const wire::MasterReply& reply) {
        storing_.erase(open.from);
        storing_.erase(open.to);
        if (reply.reason().empty()) {
            ++done_;
            log::event(log::Level::Info, "trade",
                       {{"id", to_hex(open.offer.id())},
                        {"from", open.offer.from()},
                        {"to", open.offer.to()}},
                       "a trade is done");
        }
        conclude(open, reply.reason());
        refresh(open.from);
        refresh(open.to);
    });
    return {};
}

Result<void> Trades::decline(const Client& client, uint64_t id) {
    const auto found = open_.find(id);
    if (found == open_.end() ||
        (found->second.to != client.account && found->second.from != client.account)) {
        return bad_input("there is no such offer");
    }
    withdraw(id, client.name + " has declined");
    return {};
}

void Trades::leave(const Client& client) {
    if (const auto own = offer_of_.find(client.account); own != offer_of_.end()) {
        withdraw(own->second, client.name + " has withdrawn the offer");
    }
}

void Trades::refresh(AccountId account) {
    if (const Client* client = services_.find_online(account)) {
        wire::MasterRequest request;
        *request.mutable_read() = client->lease;
        services_.account_lease.insist(request, [this, account](const wire::MasterReply& reply) {
            if (Client* still_here = services_.find_online(account);
                still_here != nullptr && reply.has_account()) {
                still_here->update(reply.account());
            }
        });
    }
}

void Trades::withdraw(uint64_t id, const std::string& reason) {
    const Open open = std::move(open_.extract(id).mapped());
    offer_of_.erase(open.from);
    conclude(open, reason);
}

void Trades::conclude(const Open& open, const std::string& refusal) {
    wire::SocialEvent event;
    event.mutable_trade()->set_id(open.offer.id());
    event.mutable_trade()->set_refusal(refusal);
    for (const AccountId account : {open.from, open.to}) {
        const Client* client = services_.find_online(account);
        if (client != nullptr && (refusal.empty() || !client->muted.contains(open.from))) {
            client->tell(event);
        }
    }
}

}  // namespace throng
