#include "server/social/chat.h"

#include "protocol/lobby/limits.h"

namespace throng {

wire::ToClient chat_line(const std::string& name, const std::string& text) {
    wire::ToClient message;
    message.mutable_chat()->set_name(name);
    message.mutable_chat()->set_text(text);
    return message;
}

Result<void> Chat::say(const Client& speaker, const std::string& text) {
    THRONG_TRY(check_chat(text));
    ++lines_;
    const Bytes line = serialise(chat_line(speaker.name, text));
    speaker.send(Channel::Reliable, line);
    for (const Sighting& nearby : space_.view_of(speaker)) {
        const Client* hearer = services_.find_online(nearby.account);
        if (hearer != nullptr && !hearer->muted.contains(speaker.account)) {
            hearer->send(Channel::Reliable, line);
        }
    }
    return {};
}

Result<void> Chat::whisper(const Client& speaker, const wire::Whisper& whisper) {
    THRONG_TRY(check_chat(whisper.text()));
    const auto hearer = services_.find_other(speaker, whisper.name());
    THRONG_TRY(hearer);
    ++lines_;
    if (!(*hearer)->muted.contains(speaker.account)) {
        wire::SocialEvent event;
        event.mutable_whisper()->set_name(speaker.name);
        event.mutable_whisper()->set_text(whisper.text());
        (*hearer)->tell(event);
    }
    return {};
}

Result<void> Chat::say_to_party(const Client& speaker, const std::string& text) {
    THRONG_TRY(check_chat(text));
    const std::vector<Client*> party = parties_.with(speaker);
    if (party.size() == 1) {
        return bad_input("you are in no party");
    }
    ++lines_;
    wire::SocialEvent event;
    event.mutable_party_line()->set_name(speaker.name);
    event.mutable_party_line()->set_text(text);
    for (const Client* hearer : party) {
        if (!hearer->muted.contains(speaker.account)) {
            hearer->tell(event);
        }
    }
    return {};
}

Result<void> Chat::set_muted(const Client& client, const std::string& name, bool muted) {
    THRONG_TRY(check_name(name));
    wire::MasterRequest request;
    *request.mutable_mute()->mutable_lease() = client.lease;
    request.mutable_mute()->set_name(name);
    request.mutable_mute()->set_muted(muted);
    services_.account_lease.ask(request,
                                [this, account = client.account](const wire::MasterReply& reply) {
                                    Client* asker = services_.find_online(account);
                                    if (asker != nullptr && reply.has_account()) {
                                        asker->update(reply.account());
                                    } else if (asker != nullptr) {
                                        asker->notify(reply.failure() == wire::MasterReply::REFUSED
                                                          ? reply.reason()
                                                          : "that cannot be stored at present");
                                    }
                                });
    return {};
}

}  // namespace throng
