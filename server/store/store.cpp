#include "server/store/store.h"

#include "server/store/schema.h"

namespace throng {

Result<std::unique_ptr<Store>> Store::open(Result<std::unique_ptr<Database>> database) {
    THRONG_TRY(database);
    THRONG_TRY(migrate(**database));
    return std::unique_ptr<Store>(new Store(std::move(*database)));
}

Result<Database::Rows> Store::query(const std::string& sql,
                                    std::initializer_list<Database::Parameter> parameters) {
    return database_->transaction([&] { return database_->query(sql, parameters); });
}

Result<void> Store::run(const std::string& sql,
                        std::initializer_list<Database::Parameter> parameters) {
    THRONG_TRY(query(sql, parameters));
    return {};
}

Result<bool> Store::any(const std::string& sql,
                        std::initializer_list<Database::Parameter> parameters) {
    const auto rows = query(sql, parameters);
    THRONG_TRY(rows);
    return !rows->empty();
}

}  // namespace throng
