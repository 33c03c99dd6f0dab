#include "server/master/master.h"

#include "server/master/store_requests.h"

namespace throng {

Master::Master(Runtime& runtime, MasterSettings settings, Store& store)
    : runtime_(runtime),
      settings_(std::move(settings)),
      queue_(runtime, store),
      pulses_(runtime, queue_),
      login_service_(runtime, settings_, queue_),
      admin_service_(runtime, settings_, queue_, pulses_) {}

void Master::handle(const Caller& caller, const wire::MasterRequest& request,
                    const ReplyTaker& done) {
    if (request.has_admin() && caller.is_operator) {
        admin_service_.handle(request.admin(), done);
    } else if (request.has_authenticate()) {
        login_service_.authenticate(caller, request, done);
    } else {
        queue_.ask(
            [&settings = settings_, caller, request, now = runtime_.wall_time(),
             liveness = pulses_.liveness()](Store& store) {
                return serve(store, settings, caller, request, now, liveness);
            },
            done);
    }
}

bool Master::is_operator(const Credentials& credentials) const {
    const auto& certificate = credentials.certificate;
    return certificate && certificate->role == Certificate::Role::Admin &&
           certificate->check(settings_.authority.signing_key(), runtime_.wall_time()) ==
               Certificate::Verdict::Valid;
}

void Master::list_servers(const std::function<void(const wire::ServerList&)>& done) {
    queue_.ask(
        [liveness = pulses_.liveness()](Store& store) -> Result<wire::MasterReply> {
            wire::MasterReply reply;
            THRONG_TRY(write_directory(store, liveness, *reply.mutable_servers()));
            return reply;
        },
        [done](const wire::MasterReply& reply) {
            if (reply.has_servers()) {
                done(reply.servers());
            }
        });
}

void Master::report(Readings& readings) const {
    queue_.report(readings);
    login_service_.report(readings);
}

}  // namespace throng
